import type { Node } from 'oxc-parser';

/** The keys of each type of node that hold other nodes. Loaded on first use, like the parser. */
let childKeys: Map<string, string[]> | undefined;

function loadChildKeys(): Map<string, string[]> {
  const keys = require('oxc-parser/src-js/generated/visit/keys') as { default: Record<string, string[]> };
  return (childKeys = new Map(Object.entries(keys.default)));
}

/** By index, because an iterator costs more than the visit until the optimiser has had its turn. */
export function forEachChild(node: Node, visit: (child: Node, parent: Node, key: string) => void): void {
  const keys = (childKeys ?? loadChildKeys()).get(node.type);
  if (!keys) return;
  for (let at = 0; at < keys.length; at++) {
    const key = keys[at]!;
    const child = (node as unknown as Record<string, Node | (Node | null)[] | null | undefined>)[key];
    if (!child) continue;
    if (!Array.isArray(child)) visit(child, node, key);
    else for (let index = 0; index < child.length; index++) if (child[index]) visit(child[index]!, node, key);
  }
}

/** Visits every node in source order, with its ancestors, outermost first. Return false to skip a node's children. */
export function walk(root: Node, visit: (node: Node, ancestors: readonly Node[]) => boolean | void): void {
  const ancestors: Node[] = [];
  const enter = (node: Node): void => {
    if (visit(node, ancestors) === false) return;
    ancestors.push(node);
    forEachChild(node, enter);
    ancestors.pop();
  };
  enter(root);
}
