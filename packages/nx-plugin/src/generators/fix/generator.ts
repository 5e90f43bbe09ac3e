import { type Fix, Obstacle, ProjectLinks, workspaceFixes } from '@nx-strata/advice';
import {
  type Graph,
  groupBy,
  isRelative,
  matchProjects,
  nearestPattern,
  plural,
  type SourceFile,
} from '@nx-strata/model';
import { logger, type Tree } from '@nx/devkit';
import { CodeFile } from '../../edits/code-file';
import { Dependencies, emptiedLinks } from '../../edits/dependencies';
import { listOption, withTreeWorkspace } from '../../edits/open';
import { borrowedSpecifier, endingOf, specifierFor } from '../../edits/specifiers';
import { markAsType, rewriteNames } from '../../edits/statements';

export interface FixOptions {
  projects?: string | string[];
  only?: Fix['kind'];
}

export default function fixGenerator(tree: Tree, options: FixOptions = {}): Promise<void> {
  return withTreeWorkspace(tree, 'Cannot apply the fixes', (workspace) => {
    const { graph } = workspace;
    const kinds: Fix['kind'][] = options.only ? [options.only] : ['import-type', 'import-directly'];
    const { fixes, before, after } = workspaceFixes(workspace, {
      edits: selector(graph, listOption(options.projects)),
      kinds,
    });
    const byFile = groupBy(fixes, ({ edge }) => edge.from);
    for (const [file, own] of byFile) applyFixes(tree, graph, file, own);
    updateDependencies(
      tree,
      graph,
      fixes.filter(({ edge }) => edge.toProject !== edge.from.project),
    );

    const done =
      fixes.length > 0
        ? `Changed ${plural(fixes.length, 'import')} in ${plural(byFile.size, 'file')}.`
        : 'There is nothing to fix mechanically.';
    const counts = before > 0 ? ` Files in runtime cycles: ${before} before, ${after} after.` : '';
    logger.info(`${done}${counts}${after > 0 ? ' "nx-strata check" has advice on the rest.' : ''}`);
  });
}

function selector({ projects }: Graph, patterns: string[]): (file: SourceFile) => boolean {
  if (patterns.length === 0) return () => true;
  const selected = new Set(matchProjects(patterns, projects));
  if (selected.size > 0) return ({ project }) => !!project && selected.has(project);
  const hint = nearestPattern(patterns, projects);
  throw new Obstacle(`no project matches "${patterns.join(',')}"${hint && `.${hint}`}`);
}

function applyFixes(tree: Tree, graph: Graph, file: SourceFile, fixes: Fix[]): void {
  const code = new CodeFile(tree, graph, file.path);
  for (const fix of fixes) {
    if (fix.kind === 'import-type') {
      markAsType(code, fix.edge);
      continue;
    }
    const { edge, sources } = fix;
    // A file with no relative import of its own follows the barrel.
    const ending = endingOf(
      graph,
      file.imports.some(({ specifier }) => isRelative(specifier)) ? [file] : [file, edge.target!],
    );
    rewriteNames(code, edge, ({ local, type }) => {
      const source = sources.get(local)!;
      const specifier = source.via
        ? borrowedSpecifier(graph, source.via, file.path, ending)
        : specifierFor(file.path, source.file!.path, ending);
      return { specifier, imported: source.name, type: type || source.type === true };
    });
  }
  code.save();
}

function updateDependencies(tree: Tree, graph: Graph, fixes: Fix[]): void {
  if (fixes.length === 0) return;
  const dependencies = new Dependencies(tree, graph);
  for (const fix of fixes) {
    const { project } = fix.edge.from;
    for (const { via } of 'sources' in fix ? fix.sources.values() : []) {
      if (project && via?.toProject && via.resolution.route === 'package') dependencies.add(project, via.toProject);
    }
  }
  const gone = new Set(fixes.map(({ edge }) => edge));
  for (const [from, to] of emptiedLinks(graph, new ProjectLinks(graph), gone)) dependencies.remove(from, to);
}
