import {
  type ConfigFile,
  isRegExpPattern,
  messageOf,
  specifierMatcher,
  tagsMatcher,
  wildcardMatcher,
} from '@nx-strata/model';
import type { ConfigFault } from './validate';

type Use = [path: ConfigFault['path'], patterns: unknown, compile: (pattern: string) => unknown];

/** The first pattern that is read as a regular expression and is not a valid one. */
export function faultInPatterns(config: ConfigFile): ConfigFault | undefined {
  for (const [at, patterns, compile] of usesIn(config)) {
    for (const [index, pattern] of [patterns].flat().entries()) {
      try {
        if (typeof pattern === 'string') compile(pattern);
      } catch (error) {
        const cause = messageOf(error).split(': ').at(-1)!.toLowerCase();
        const message = `"${pattern}" is read as a regular expression, and is not a valid one: ${cause}.`;
        return { path: Array.isArray(patterns) ? [...at, index] : at, message };
      }
    }
  }
  return undefined;
}

function usesIn({ depConstraints = [], allow = [], checkDynamicDependenciesExceptions }: ConfigFile): Use[] {
  const slashed = (pattern: string): unknown => isRegExpPattern(pattern) && new RegExp(pattern.slice(1, -1));
  return [
    ...depConstraints.flatMap((constraint, index) =>
      Object.entries(constraint)
        .filter(([key]) => key !== 'reason')
        .map(([key, patterns]): Use => [
          ['depConstraints', index, key],
          patterns,
          key.endsWith('ExternalImports') ? wildcardMatcher : tagsMatcher,
        ]),
    ),
    [['allow'], allow, specifierMatcher],
    ...allow.flatMap((entry, index): Use[] =>
      typeof entry === 'string' ? [] : [[['allow', index, 'to'], entry.to, slashed]],
    ),
    [['checkDynamicDependenciesExceptions'], checkDynamicDependenciesExceptions, specifierMatcher],
  ];
}
