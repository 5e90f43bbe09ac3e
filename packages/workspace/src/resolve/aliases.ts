import { dirname, joinPath, memoizeWeakly, stringsIn } from '@nx-strata/model';
import type { Tsconfig } from './tsconfig';

/** Longest head first, as TypeScript chooses. */
const wildcardsOf = memoizeWeakly((declared: object) =>
  Object.keys(declared)
    .flatMap((key) => {
      const [head = '', tail] = key.split('*');
      return tail === undefined ? [] : [{ key, head, tail }];
    })
    .sort((a, b) => b.head.length - a.head.length),
);

/** Where a tsconfig's `paths` send a specifier. `catchAll` marks the pattern `*`, which packages match too. */
export function matchAlias(config: Tsconfig, specifier: string): { targets: string[]; catchAll: boolean } | undefined {
  const declared = config.paths?.declared;
  if (!declared) return undefined;
  if (Object.hasOwn(declared, specifier)) return { targets: targetsOf(config, specifier), catchAll: false };
  const match = wildcardsOf(declared).find(
    ({ head, tail }) => specifier.startsWith(head) && specifier.slice(head.length).endsWith(tail),
  );
  if (!match) return undefined;
  const star = specifier.slice(match.head.length, specifier.length - match.tail.length);
  return { targets: targetsOf(config, match.key, star), catchAll: /^@?$/.test(match.head) };
}

/** All of a tsconfig's `paths`, with targets relative to the workspace. */
export function aliasesOf(config: Tsconfig): Record<string, string[]> {
  return Object.fromEntries(Object.keys(config.paths?.declared ?? {}).map((key) => [key, targetsOf(config, key)]));
}

function targetsOf({ paths, file }: Tsconfig, key: string, star = '*'): string[] {
  return stringsIn(paths!.declared[key]).map((written) => {
    const target = written.replace('*', () => star);
    return target.startsWith('${configDir}')
      ? joinPath(dirname(file), target.replace('${configDir}', '.'))
      : joinPath(paths!.base, target);
  });
}
