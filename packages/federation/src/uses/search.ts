// Decides which files to explore: those whose text hints at a remote, and then the users of each wrapper.
import {
  type Analysis,
  getOrAdd,
  type Graph,
  type Import,
  importersAmong,
  memoize,
  once,
  type SourceFile,
} from '@nx-strata/model';
import { scriptAnalysis } from '@nx-strata/source';
import { type Directory, normalName } from '../names';
import { explore, type Exploration } from './explore';
import { LOADER_WORDS } from './loaders';

/** Wrappers of wrappers. */
const MAX_ROUNDS = 4;

const vocabularyOf = memoize((argument: string) => (JSON.parse(argument) as string[][]).map((words) => new Set(words)));

/** Takes the normalised names of the remotes and of their exposes. */
export const remoteHints: Analysis<'scopes' | boolean> = {
  name: 'federation-hints',
  run({ script }, argument) {
    if (LOADER_WORDS.test(script)) return /__webpack_(?:init_sharing|share_scopes)__/.test(script) ? 'scopes' : true;
    const [remotes, keys] = vocabularyOf(argument);
    let [hasRemote, hasKey] = [false, false];
    for (const match of script.matchAll(/(?<!from |import |import\()(['"`])([\w@./-]{1,100})\1/g)) {
      const parts = match[2]!.split('/');
      for (let count = 1; count <= parts.length; count++) {
        const isRemote = remotes!.has(normalName(parts.slice(0, count).join('')));
        hasKey ||= (isRemote || count === 1) && keys!.has(normalName(parts.slice(isRemote ? count : 0).join('')));
        hasKey ||= count === parts.length && keys!.has(normalName(match[2]!));
        hasRemote ||= isRemote;
      }
    }
    return hasRemote && hasKey;
  },
};

/** The words in a file's import clauses, which is enough to tell who uses what of a barrel. */
export const importedWords: Analysis<string[]> = {
  name: 'federation-imported',
  run({ script }) {
    const clauses = [...script.matchAll(/\bimport\s([^'"`;]{1,5000})['"]/g)].map((match) => match[1]);
    return [...new Set(clauses.join().match(/[\w$]+|\*/g))];
  },
};

export function searchCalls(graph: Graph, files: SourceFile[], directory: Directory): Map<SourceFile, Exploration> {
  const { sources } = graph;
  const keys = directory.microfrontends.flatMap(({ exposes }) => exposes.map(({ key }) => normalName(key)));
  const argument = JSON.stringify([directory.spellings, [...new Set(keys)].filter(Boolean).sort()]);
  sources.prepare(
    files.map(({ path }) => path),
    [remoteHints],
    argument,
  );
  const hintOf = (path: string): unknown => sources.analyse(path, remoteHints, argument);
  const importersOf = once(() => importersAmong(files, (edge) => edge.written !== 'type'));

  const explored = new Map<SourceFile, Exploration>();
  const wrappers = new Set<string>();
  const imported = new Map<SourceFile, string[]>();
  let pending = files.filter(({ path }) => hintOf(path));
  for (let round = 0; round <= MAX_ROUNDS && pending.length > 0; round++) {
    sources.prepare(
      pending.map(({ path }) => path),
      [scriptAnalysis],
    );
    const fresh = pending.filter((file) => {
      const sharesScopes = (path: string): boolean => hintOf(path) === 'scopes';
      const exploration = explore(file, { graph, wrappers, imported: imported.get(file) ?? [], sharesScopes });
      explored.set(file, exploration);
      return (
        !wrappers.has(file.path) &&
        exploration.loaders.some(({ wrapper, callee, isSure }) => wrapper && (isSure || callee !== 'import'))
      );
    });
    const next = new Set<SourceFile>();
    for (const wrapper of fresh) {
      wrappers.add(wrapper.path);
      // Its own calls are now followed to any depth.
      next.add(wrapper);
      for (const user of usersOf(graph, wrapper, importersOf())) {
        getOrAdd(imported, user, () => []).push(wrapper.path);
        next.add(user);
      }
    }
    pending = [...next].sort((a, b) => a.index - b.index);
  }
  return explored;
}

function usersOf(
  { sources }: Graph,
  wrapper: SourceFile,
  importersOf: (file: SourceFile) => readonly Import[],
): Set<SourceFile> {
  const names = new Set(['*', ...(sources.analyse(wrapper.path, scriptAnalysis)?.exports ?? []).map(([name]) => name)]);
  const users = new Set<SourceFile>();
  const offering = new Set([wrapper]);
  for (const file of offering) {
    const edges = importersOf(file);
    if (file !== wrapper)
      sources.prepare(
        edges.map(({ from }) => from.path),
        [importedWords],
      );
    for (const { from, form } of edges) {
      const passesOn = form === 'export' || form === 'export-all';
      if (passesOn) offering.add(from);
      const byName = file !== wrapper && form === 'import' && !names.has('default');
      if (!passesOn && (!byName || sources.analyse(from.path, importedWords)?.some((word) => names.has(word))))
        users.add(from);
    }
  }
  return users;
}
