import { isRelative } from '@nx-strata/model';
import type { CallExpression, NewExpression, Node } from 'oxc-parser';
import { dottedName, stringOf, unwrap } from './nodes';

const WORKER_CLASS = /(?:^|\.)(?:Shared)?Worker$/;
const WORKER_CALL = /(?:serviceWorker\.register|[Ww]orklet\.addModule)$/;

/** The file that a `new Worker(…)` or a like call starts, as a specifier. */
export function workerSpecifier(node: CallExpression | NewExpression, ancestors: readonly Node[]): string | undefined {
  const [argument] = node.arguments;
  const starts = node.type === 'NewExpression' ? WORKER_CLASS : WORKER_CALL;
  if (!argument || !starts.test(dottedName(node.callee) ?? '')) return undefined;
  const inner = unwrap(argument);
  const value = inner.type === 'Identifier' ? constantValue(inner.name, ancestors) : inner;
  return value && pathFromHere(unwrap(value));
}

function constantValue(name: string, ancestors: readonly Node[]): Node | undefined {
  for (const scope of ancestors.toReversed()) {
    if (scope.type !== 'Program' && scope.type !== 'BlockStatement') continue;
    for (const statement of scope.body) {
      if (statement.type !== 'VariableDeclaration') continue;
      const declared = statement.declarations.find(({ id }) => id.type === 'Identifier' && id.name === name);
      if (declared) return statement.kind === 'const' ? (declared.init ?? undefined) : undefined;
    }
  }
  return undefined;
}

/** A bare string is relative to the page or the process, not to this file, so only these forms count. */
function pathFromHere(node: Node): string | undefined {
  if (node.type === 'MemberExpression') return pathFromHere(node.object);
  if (node.type !== 'NewExpression' && node.type !== 'CallExpression') return undefined;
  const callee = dottedName(node.callee) ?? '';
  const [first, ...rest] = node.arguments;
  if (!first) return undefined;
  if (callee.endsWith('fileURLToPath')) return pathFromHere(first);
  if (callee === 'require.resolve' || callee === 'import.meta.resolve') return stringOf(first);
  if (callee === 'URL') return rest[0] && dottedName(rest[0]) === 'import.meta.url' ? stringOf(first) : undefined;
  if (!/(?:^|\.)(?:join|resolve)$/.test(callee) || !/^(?:__|import\.meta\.)dirname$/.test(dottedName(first) ?? '')) {
    return undefined;
  }
  const parts = rest.map(stringOf);
  if (parts.includes(undefined)) return undefined;
  return isRelative(parts.join('/')) ? parts.join('/') : `./${parts.join('/')}`;
}
