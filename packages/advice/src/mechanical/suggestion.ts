import { basename, hopOf, listOf, plural, sortedUnique, type Suggestion } from '@nx-strata/model';
import { type Context, placeText } from '../context';
import { commandOf } from '../names';
import type { Fix } from './fixes';

/** `outcome` is a sentence on what the fixes achieve. */
export function fixSuggestion(context: Context, fixes: Fix[], outcome: string): Suggestion {
  const types = fixes.filter(({ kind }) => kind === 'import-type').length;
  const direct = fixes.length - types;
  const many = [
    types > 0 && `mark ${plural(types, 'import')} with "import type"`,
    direct > 0 && `point ${plural(direct, 'import')} past ${direct > 1 ? 'their barrels' : 'its barrel'}`,
  ]
    .filter((text) => text !== false)
    .join(', and ');
  const places = listOf(sortedUnique(fixes.map(({ edge }) => edge.from.path)).map(basename), 4);
  const text =
    fixes.length === 1 ? describe(context, fixes[0]!) : `${many[0]!.toUpperCase()}${many.slice(1)}, in ${places}.`;
  const projects = fixes.map(({ edge }) => edge.from.project?.name);
  const scope = projects.every((name) => name !== undefined) ? [`--projects=${sortedUnique(projects).join()}`] : [];
  return {
    kind: types >= direct ? 'import-type' : 'import-directly',
    message: `${text} ${outcome}`,
    command: commandOf('fix', ...scope),
    cuts: fixes.map(({ edge }) => hopOf(edge)),
  };
}

function describe({ symbols }: Context, fix: Fix): string {
  const { edge } = fix;
  const names = symbols.namesOf(edge).map(({ local }) => local);
  if (fix.kind === 'import-type') {
    return `${placeText(edge)} needs ${listOf(names)} only as ${names.length > 1 ? 'types' : 'a type'}. Write "import type".`;
  }
  const sources = sortedUnique([...fix.sources.values()].map(({ file, via }) => file?.path ?? `"${via!.specifier}"`));
  return `In ${placeText(edge)}, import ${listOf(names)} from ${listOf(sources, 3)}, and not through "${edge.specifier}".`;
}
