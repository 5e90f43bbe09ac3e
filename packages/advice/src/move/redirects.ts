// What becomes of an import, in code that stays, of code that moves.
import type { Import, SourceFile } from '@nx-strata/model';
import type { ImportedName } from '@nx-strata/source';
import type { End } from '../symbols';
import type { MovedName, PublicApi } from './public-api';
import type { Selection } from './selection';

type Passed = End & { at: 'outside' };

export type Redirect =
  /**
   * An import or a re-export by name. By local name, `moved` now comes from the library, and `passed`
   * from wherever the old project had it, where that is all that the import would be left with.
   */
  | { how: 'names'; moved: Map<string, MovedName>; passed: Map<string, Passed>; all: boolean }
  /** `export *`, which has to list its names, since the library has more. */
  | { how: 'star'; members: Map<string, MovedName> }
  /** Only the specifier changes. */
  | { how: 'specifier' }
  /** A lazy import whose module is put together again from the library's names. */
  | { how: 'rebuild'; members: Map<string, MovedName> }
  /** The library exports the old file whole, under one name. */
  | { how: 'namespace'; module: MovedName };

/** Undefined where the import is left as it is. `names` are those of its names that the staying code has use for. */
export function redirectOf(
  selection: Selection,
  api: PublicApi,
  edge: Import,
  names: ImportedName[],
): Redirect | undefined {
  const { symbols, whole } = selection;
  const target = edge.target!;
  const isWhole = whole.has(target);
  const { form } = edge;
  if (form === 'glob' || form === 'worker' || form === 'script-src') return undefined;
  const bound = symbols.namesOf(edge);
  if (form === 'side-effect' || ((form === 'import' || form === 'export') && bound.length === 0)) {
    return isWhole ? { how: 'specifier' } : undefined;
  }
  if ((form === 'import' || form === 'export') && !bound.some(({ imported }) => imported === '*')) {
    const moved = new Map<string, MovedName>();
    for (const { local, imported } of names) {
      const name = api.imported(edge, imported);
      if (name) moved.set(local, api.export(name));
    }
    if (moved.size === 0) return undefined;
    const passed = passedOn(
      selection,
      edge,
      names.filter(({ local }) => !moved.has(local)),
    );
    return { how: 'names', moved, passed, all: moved.size + passed.size === names.length };
  }
  const isExpression = form === 'dynamic' || form === 'loader' || form === 'require' || form === 'type-query';
  if (bound.length > 1 || (isExpression && !(edge.start in symbols.outline(edge.from).members))) return undefined;

  const read = symbols.membersOf(edge);
  if (!read && symbols.allExports(target).open)
    return isWhole && form !== 'export-all' && !isLazy(edge) ? asNamespace(api, edge) : undefined;
  const members = new Map<string, MovedName>();
  for (const member of symbols.takenBy(edge)) {
    const name = api.imported(edge, member);
    if (!name) return undefined;
    members.set(member, name);
  }
  if (members.size === 0 && !isWhole) return undefined;
  const isStar = form === 'export-all' && !symbols.namespaceOf(edge);
  const keepsNames = read && [...members].every(([member, { name }]) => member === name);
  if (!isStar && !keepsNames && !isLazy(edge)) return isWhole ? asNamespace(api, edge) : undefined;
  if (isStar) for (const own of symbols.ownExports(edge.from).keys()) members.delete(own);
  for (const name of members.values()) api.export(name);
  return isStar ? { how: 'star', members } : keepsNames ? { how: 'specifier' } : { how: 'rebuild', members };
}

/** Empty unless another project takes all these names from beyond the one that it imports. */
function passedOn({ symbols, scope }: Selection, edge: Import, names: ImportedName[]): Map<string, Passed> {
  const passed = new Map<string, Passed>();
  for (const { local, imported } of edge.from.project === edge.toProject ? [] : names) {
    const { end } = symbols.follow(edge, imported, scope);
    if (end?.at !== 'outside' || symbols.isRemote(end.edge) || end.edge.toProject?.type === 'application')
      return new Map();
    if (end.edge.toProject && [edge.toProject, edge.from.project].includes(end.edge.toProject)) return new Map();
    passed.set(local, end);
  }
  return passed;
}

function isLazy({ form }: Import): boolean {
  return form === 'dynamic' || form === 'loader';
}

function asNamespace(api: PublicApi, edge: Import): Redirect | undefined {
  if (edge.form === 'import-equals' || (edge.form === 'type-query' && !edge.from.path.match(/\.[cm]?tsx?$/)))
    return undefined;
  return { how: 'namespace', module: api.export(api.ofModule(edge.target as SourceFile)) };
}
