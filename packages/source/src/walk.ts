import type { Node } from 'oxc-parser';
import { oxc } from './parser';

export function forEachChild(node: Node, visit: (child: Node, parent: Node, key: string) => void): void {
  for (const key of oxc().visitorKeys[node.type] ?? []) {
    const child = (node as unknown as Record<string, Node | (Node | null)[] | null | undefined>)[key];
    if (!child) continue;
    if (!Array.isArray(child)) visit(child, node, key);
    else for (const item of child) if (item) visit(item, node, key);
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
