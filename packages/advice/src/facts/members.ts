// Which exports code takes from a whole module: a namespace, `require`, `import()` or a remote loader.
import { dottedName, isFunction, nameOf, unwrap, walk } from '@nx-strata/source';
import type { Node } from 'oxc-parser';

/** Loaders whose call gives the promise of a module, just as `import()` does. */
const LOADERS = /^(?:loadRemote|loadRemoteModule|__federation_method_getRemote|System\.import)$/;

export function loadsModule(node: Node): boolean {
  return (
    node.type === 'ImportExpression' || (node.type === 'CallExpression' && LOADERS.test(dottedName(node.callee) ?? ''))
  );
}

/** The members that are read from the module `node` stands for. Undefined when the module itself gets away. */
export function membersRead(node: Node, ancestors: readonly Node[], isPromise: boolean): string[] | undefined {
  let [inner, at, pending] = [node, ancestors.length - 1, isPromise];
  for (let outer; (outer = ancestors[at]) && (outer.type === 'AwaitExpression' || unwrap(outer) !== outer); at--) {
    pending &&= outer.type !== 'AwaitExpression';
    inner = outer;
  }
  const [parent, call] = [ancestors[at], ancestors[at - 1]];
  if (parent?.type === 'ExpressionStatement') return [];
  const member = parent && memberOf(parent, inner);
  if (pending) {
    const [callback] = member === 'then' && call?.type === 'CallExpression' ? call.arguments : [];
    if (!callback || !isFunction(callback)) return undefined;
    return callback.params[0] ? membersBound(callback.params[0], callback) : [];
  }
  if (member) return [member];
  if (parent?.type !== 'VariableDeclarator' || ancestors[at - 2]?.type === 'ExportNamedDeclaration') return undefined;
  return membersBound(parent.id, ancestors.findLast(isFunction) ?? ancestors[0]!);
}

function memberOf(parent: Node, object: Node): string | undefined {
  if (parent.type === 'MemberExpression' && parent.object === object) return nameOf(parent.property, parent.computed);
  if (parent.type === 'JSXMemberExpression' && parent.object === object) return parent.property.name;
  return parent.type === 'TSQualifiedName' && parent.left === object ? parent.right.name : undefined;
}

function membersBound(pattern: Node, scope: Node): string[] | undefined {
  if (pattern.type === 'Identifier') return membersOfVariable(pattern, scope);
  if (pattern.type !== 'ObjectPattern') return undefined;
  const names = pattern.properties.map((item) => item.type === 'Property' && nameOf(item.key, item.computed));
  return names.every((name) => typeof name === 'string') ? names : undefined;
}

/** The members that are read from a variable that holds a module. */
export function membersOfVariable(declaration: Node & { name: string }, scope: Node): string[] | undefined {
  const members = new Set<string>();
  let escapes = false;
  walk(scope, (node, ancestors) => {
    if (escapes || node === declaration) return false;
    if ((node.type !== 'Identifier' && node.type !== 'JSXIdentifier') || node.name !== declaration.name) return true;
    const parent = ancestors.at(-1)!;
    const isLabel =
      (parent.type === 'MemberExpression' && parent.property === node && !parent.computed) ||
      (parent.type === 'Property' && parent.key === node && !parent.computed && !parent.shorthand);
    if (isLabel) return false;
    const isCopied = parent.type === 'VariableDeclarator' && parent.id.type === 'Identifier';
    const read = isCopied ? undefined : membersRead(node, ancestors, false);
    escapes = !read;
    for (const name of read ?? []) members.add(name);
    return false;
  });
  return escapes ? undefined : [...members];
}
