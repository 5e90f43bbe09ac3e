// Makes the library compile the moved code as its old project did.
import { extensionOf } from '@nx-strata/advice';
import { isDeclarationPath, joinPath, stringsIn } from '@nx-strata/model';
import { isDeepStrictEqual } from 'node:util';
import { relativePath } from '../../edits/dependencies';
import { JsonFile } from '../../edits/json-file';
import type { Move } from './move';
import { TEST_GLOBS } from './scaffold';

/** The options that say what code means, and not where it is built to. */
const MEANING =
  /^(?:strict.*|no(?!Emit).*|jsx.*|allow.*|module|moduleResolution|lib|types|target|\w*[dD]ecorator\w*|use\w+|esModuleInterop|resolveJsonModule|verbatimModuleSyntax|checkJs|importHelpers|exactOptionalPropertyTypes|rewriteRelativeImportExtensions)$/;

export function fitCompiler(move: Move): void {
  const { tree, graph, plan, library } = move;
  const { root } = library.project;
  const code = [...plan.selection.parts.keys()].filter(({ test }) => !test);
  const [first] = code;
  if (!first) return;
  const manifest = new JsonFile(tree, joinPath(root, 'package.json'));
  if (tree.exists(manifest.path)) manifest.set(['type'], graph.sources.manifest(first.path)?.type);
  const configs = ['tsconfig.json', 'tsconfig.lib.json']
    .map((file) => joinPath(root, file))
    .filter((path) => tree.exists(path))
    .map((path) => new JsonFile(tree, path));
  const building = configs.at(-1);
  if (!building) return;

  const wanted = Object.assign(
    {},
    ...code.toReversed().map(({ path }) => graph.sources.compilerOptions(path)),
  ) as Record<string, unknown>;
  if (code.some(({ path }) => /\.[cm]?jsx?$/.test(path))) wanted['allowJs'] = true;
  const inherited = graph.sources.compilerOptions(joinPath(root, 'src/index.ts'));
  // The tests' config extends tsconfig.json too, where the library's does.
  const shared = building.get(['extends']) === './tsconfig.json' ? configs[0]! : building;
  const keys = new Set([wanted, ...configs.map((config) => config.record(['compilerOptions']))].flatMap(Object.keys));
  for (const key of [...keys].filter((one) => MEANING.test(one))) {
    const holder = configs.findLast((config) => key in config.record(['compilerOptions']));
    if (holder || !isDeepStrictEqual(wanted[key], inherited[key]))
      (holder ?? shared).set(['compilerOptions', key], wanted[key]);
  }

  const include = stringsIn(building.get(['include']));
  const coversAll =
    include.length === 0 || include.some((glob) => /^(?:\.\/)?(?:src\/?|(?:src\/)?\*\*\/\*)$/.test(glob));
  for (const extension of new Set([...code.map(({ path }) => path), ...plan.assets].map(extensionOf))) {
    const isCovered = include.some((glob) => glob.endsWith(`*${extension}`)) || (coversAll && extension !== '.json');
    if (include.length > 0 && /^\.(?:[cm]?[jt]sx?|json|vue)$/.test(extension) && !isCovered)
      building.append(['include'], `src/**/*${extension}`);
  }
  const hasTests = code.length < plan.selection.parts.size;
  if (hasTests && !/spec|test/.test(JSON.stringify(building.get(['exclude']) ?? ''))) {
    for (const glob of TEST_GLOBS) building.append(['exclude'], glob);
  }
  for (const path of include.length > 0 ? ambientFiles(move) : [])
    building.append(['include'], relativePath(root, path));
}

/** The old projects' global declarations that the moved code relies on: names, and modules such as `*.css`. */
function ambientFiles(move: Move): string[] {
  const { graph, plan, tree } = move;
  const { parts, scope } = plan.selection;
  const moved = [...parts.keys()].map(({ path }) => tree.read(move.placeOf(path)!, 'utf8')).join('\n');
  const words = new Set(moved.match(/[\w$]+/g));
  const declares = (text: string): boolean =>
    [...text.matchAll(/\b(?:const|var|let|function|class|interface|type|namespace)\s+([\w$]+)/g)].some(([, name]) =>
      words.has(name!),
    ) ||
    [...text.matchAll(/declare\s+module\s+['"]\*?([^'"]+)/g)].some(
      ([, name]) => moved.includes(`${name}'`) || moved.includes(`${name}"`),
    ) ||
    (plan.assets.size > 0 && /<reference\s+types/.test(text));
  return graph.files
    .filter((file) => scope(file) && isDeclarationPath(file.path) && !parts.has(file))
    .filter(({ path, hints }) => {
      const text = graph.sources.read(path) ?? '';
      return (!hints.moduleSyntax || text.includes('declare global')) && declares(text);
    })
    .map(({ path }) => path);
}
