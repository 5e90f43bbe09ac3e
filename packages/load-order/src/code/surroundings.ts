// What stands around a place in a file. It is asked only for findings, to word them and to pick a fix.
import { type Analysis, type ParsedFile, type Position, positionsIn } from '@nx-strata/model';
import {
  declaredNames,
  dottedName,
  forEachChild,
  forEachReference,
  isFunction,
  nameOf,
  type ReferenceVisitor,
  skipperFor,
} from '@nx-strata/source';
import type { Node } from 'oxc-parser';

export interface Surroundings extends Position {
  /** The top-level declaration, with the class member: `Post.author`. */
  owner?: string;
  /** For a call that starts here, its callee as written. */
  callee?: string;
  /** The decorator that it is an argument of. */
  decorator?: string;
  /** The decorators of the class member that it is in, and then those of the class. */
  decorators: string[];
  /** The calls that it is an argument of, outermost first. */
  calls: string[];
  /** The keys of the object literals around it, outermost first. */
  keys: string[];
  /** For an import statement: the owners that use its names as values, and whether they do so only in functions. */
  users?: { owner: string; deferred: boolean }[];
}

/** The argument is the offsets, joined by commas. */
export const surroundings: Analysis<Record<number, Surroundings>> = {
  name: 'load-surroundings',
  run: (file, offsets) => {
    const positionOf = positionsIn(file.text);
    return Object.fromEntries(offsets.split(',').map((at) => [at, { ...positionOf(+at), ...around(file, +at) }]));
  },
};

function around(file: ParsedFile, offset: number): Omit<Surroundings, keyof Position> {
  const ancestors: Node[] = [];
  const holds = (node: Node): boolean => {
    const declaration = 'declaration' in node ? node.declaration : node;
    // A decorator may stand before the `export` or the parameter that it belongs to.
    const first = declaration && 'decorators' in declaration ? declaration.decorators?.[0] : undefined;
    return Math.min(node.start, first?.start ?? Infinity) <= offset && offset < node.end;
  };
  for (let next: Node | undefined = file.program; next;) {
    const node: Node = next;
    ancestors.push(node);
    next = undefined;
    forEachChild(node, (child) => void (next ??= holds(child) ? child : undefined));
  }
  const isCall = (node: Node): boolean => node.type === 'CallExpression' || node.type === 'NewExpression';
  const calleeOf = (node: Node): string => dottedName('callee' in node ? node.callee : node) ?? '';
  const isCalled = (node: Node): boolean => isCall(node) && 'callee' in node && offset < node.callee.end;
  const called = ancestors.findLast((node) => isCall(node) && node.start === offset) ?? ancestors.findLast(isCalled);
  const decorator = ancestors.findLast((node) => node.type === 'Decorator');
  const statement = ancestors[1];
  return {
    owner: ownerOf(ancestors),
    callee: called && calleeOf(called),
    decorator: decorator && calleeOf(decorator.expression),
    decorators: ancestors
      .toReversed()
      .flatMap((node) => ('decorators' in node ? (node.decorators ?? []) : []))
      .map(({ expression }) => calleeOf(expression)),
    calls: ancestors.filter((node) => isCall(node) && !isCalled(node)).map(calleeOf),
    keys: ancestors.flatMap((node) => (node.type === 'Property' && nameOf(node.key, node.computed)) || []),
    users: statement?.type === 'ImportDeclaration' ? usersOf(file, statement.specifiers) : undefined,
  };
}

function ownerOf(ancestors: readonly Node[]): string | undefined {
  const isVariable = ancestors[2]?.type === 'VariableDeclarator' || ancestors[3]?.type === 'VariableDeclarator';
  const declarator = isVariable ? ancestors.find((node) => node.type === 'VariableDeclarator') : undefined;
  const top = (declarator && dottedName(declarator.id)) ?? declaredNames(ancestors[1] ?? null)[0];
  const member = ancestors.find((node) => node.type === 'MethodDefinition' || node.type === 'PropertyDefinition');
  const key = member && 'computed' in member && 'key' in member && nameOf(member.key, member.computed);
  const isMethod = member?.type === 'MethodDefinition' && member.kind === 'method';
  return top && key ? `${top}.${key}${isMethod ? '()' : ''}` : top;
}

function usersOf(file: ParsedFile, specifiers: readonly { local: { name: string } }[]): Surroundings['users'] {
  const users = new Map<string, boolean>();
  const names = specifiers.map(({ local }) => local.name);
  const visit: ReferenceVisitor = (_, use, ancestors) => {
    if (use === 'type') return;
    const owner = ownerOf(ancestors) ?? '';
    const isDeferred = ancestors.some(isFunction) && !ancestors.some((node) => node.type === 'Decorator');
    users.set(owner, isDeferred && users.get(owner) !== false);
  };
  forEachReference(file.program, new Set(names), visit, skipperFor(file, names, { areNames: true }));
  return Array.from(users, ([owner, deferred]) => ({ owner, deferred }));
}
