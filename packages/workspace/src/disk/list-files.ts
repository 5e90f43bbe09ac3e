import { dirname, isInside, isSourcePath, type Problem } from '@nx-strata/model';
import { type Dirent, readdirSync, realpathSync, statSync } from 'node:fs';
import { IgnoreRules } from './ignore-rules';
import type { Inputs } from './inputs';
import { causeOf } from './read';
import { toWorkspacePath } from './workspace-path';

const NEVER_SOURCE = new Set(['node_modules', '.git', '.hg', '.svn', '.nx', '.yarn', '.angular', '.pnpm-store']);

const FILES_PER_FOLDER = 8;

export interface FileList {
  /** Sorted. */
  paths: string[];
  /** Links to other places in the workspace, whose files are listed once, where they really are. */
  links: Map<string, string>;
  problems: Problem[];
  /** Whether a path is left out on purpose. It need not exist. */
  ignores(path: string): boolean;
}

/** Lists a workspace as git would see it, with or without a repository. `root` is a real path. */
export function listFiles(root: string, inputs: Inputs, onProgress?: (expected: number) => void): FileList {
  const paths: string[] = [];
  const links = new Map<string, string>();
  const problems: Problem[] = [];
  const rulesByFolder = new Map<string, IgnoreRules | undefined>();
  const outside = new Map<string, string>();
  const folders: [string, IgnoreRules | undefined][] = [['.', undefined]];

  /** What a link stands for. Nothing for one that is accounted for elsewhere, or would loop. */
  const follow = (path: string): 'file' | 'folder' | undefined => {
    let real: string;
    try {
      real = realpathSync.native(`${root}/${path}`);
    } catch {
      // Listed, so that it is reported when it cannot be read.
      return isSourcePath(path) ? 'file' : undefined;
    }
    const stats = statSync(real);
    const target = toWorkspacePath(root, real);
    if (stats.isFile() && !isSourcePath(path)) return 'file';
    const known = [...outside].find(([folder]) => isInside(target, folder));
    if (known) links.set(path, known[1] + target.slice(known[0].length));
    else if (isInside(target, '.')) links.set(path, target);
    else if (stats.isFile()) return 'file';
    else if (stats.isDirectory() && !isInside(toWorkspacePath(real, root), '.'))
      return outside.set(target, path) && 'folder';
    return undefined;
  };

  for (const [folder, outer] of folders) {
    let entries: Dirent[];
    try {
      entries = readdirSync(`${root}/${folder}`, { withFileTypes: true });
    } catch (error) {
      const message = `This folder cannot be read: ${causeOf(error)}`;
      problems.push({ file: folder, line: 1, column: 1, kind: 'unreadable', message });
      continue;
    }
    const texts = ignoreTexts(folder, entries, inputs);
    const rules = texts.length > 0 ? new IgnoreRules(folder, texts.join('\n'), outer) : outer;
    rulesByFolder.set(folder, rules);
    // The folders that are known and not yet read hold most of the files.
    onProgress?.(paths.length + FILES_PER_FOLDER * (folders.length - rulesByFolder.size));
    const prefix = folder === '.' ? '' : `${folder}/`;
    for (const entry of entries) {
      const { name } = entry;
      const path = prefix + name;
      if (NEVER_SOURCE.has(name) || rules?.ignores(path, name, !entry.isFile())) continue;
      const type = entry.isFile() ? 'file' : entry.isDirectory() ? 'folder' : entry.isSymbolicLink() && follow(path);
      if (type === 'file') paths.push(path);
      else if (type === 'folder') folders.push([path, rules]);
    }
  }

  const ignores = (path: string): boolean => {
    let folder = dirname(path);
    while (!rulesByFolder.has(folder) && folder !== '.') folder = dirname(folder);
    const names = (folder === '.' ? path : path.slice(folder.length + 1)).split('/');
    return names.some((name, at) => {
      const partial = [...(folder === '.' ? [] : [folder]), ...names.slice(0, at + 1)].join('/');
      const rules = rulesByFolder.get(folder);
      return NEVER_SOURCE.has(name) || rules?.ignores(partial, name, true) || rules?.ignores(partial, name, false);
    });
  };
  return { paths: paths.sort(), links, problems, ignores };
}

/** `.nxignore` comes second, so that it has the last word. */
function ignoreTexts(folder: string, entries: Dirent[], inputs: Inputs): string[] {
  const texts: string[] = [];
  for (const { name } of entries) {
    const text = (name === '.gitignore' || name === '.nxignore') && inputs.text(`${folder}/${name}`);
    if (typeof text === 'string') texts[name === '.gitignore' ? 'unshift' : 'push'](text);
  }
  return texts;
}
