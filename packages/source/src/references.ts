import type { Node, Span } from 'oxc-parser';
import { isShadowed } from './scopes';
import { forEachChild } from './walk';

/** `export` is a bare `export { name }` or `export default name`, which passes on a value or a type alike. */
export type ReferenceUse = 'value' | 'type' | 'export';

export type ReferenceVisitor = (
  identifier: Span & { name: string },
  use: ReferenceUse,
  ancestors: readonly Node[],
) => void;

/** Nodes that compile to nothing, with all that is inside them. */
const TYPE_NODES = new Set([
  'TSTypeAnnotation',
  'TSTypeParameterDeclaration',
  'TSTypeParameterInstantiation',
  'TSInterfaceDeclaration',
  'TSTypeAliasDeclaration',
  'TSClassImplements',
  'TSDeclareFunction',
  'TSIndexSignature',
  'TSEmptyBodyFunctionExpression',
  'TSAbstractMethodDefinition',
]);

/** Keys under which an identifier names something else than a variable, unless it is computed. */
const NAMING_KEYS = new Set(['key', 'property', 'label', 'meta', 'exported', 'imported', 'qualifier', 'parameterName']);

/**
 * Visits each reference below `root` to one of the file's top-level `names`, leaving out those that an
 * inner scope shadows. The identifier that declares a top-level name is not a reference.
 */
export function forEachReference(
  root: Node,
  names: { has(name: string): boolean },
  visit: ReferenceVisitor,
  skips?: (node: Node) => boolean,
): void {
  const ancestors: Node[] = [];
  let inType = false;
  const enter = (node: Node, parent?: Node, key = ''): void => {
    const { type } = node;
    if (type === 'Identifier' || type === 'JSXIdentifier') {
      const use = names.has(node.name) && parent && useOf(node.name, parent, key, ancestors, inType);
      if (use && (use === 'type' || !isShadowed(node.name, scopesAround(ancestors)))) visit(node, use, ancestors);
      // Only a parameter or a variable has children: its annotation and decorators.
      if (type === 'JSXIdentifier' || !(node.typeAnnotation || node.decorators?.length)) return;
    }
    if (type === 'Literal' || type === 'ImportDeclaration' || skips?.(node)) return;
    if (type === 'ExportNamedDeclaration' && node.source) return;
    const outer = inType;
    inType ||= key === 'typeAnnotation' || TYPE_NODES.has(type) || isAmbient(node);
    ancestors.push(node);
    forEachChild(node, enter);
    ancestors.pop();
    inType = outer;
  };
  enter(root);
}

/** A decorator on a `declare` field is emitted, unlike the rest of what is declared. */
function isAmbient(node: Node): boolean {
  return (node as { declare?: boolean }).declare === true && node.type !== 'PropertyDefinition';
}

/** A parameter's decorator runs outside its function. */
function scopesAround(ancestors: readonly Node[]): readonly Node[] {
  const decorator = ancestors.findLastIndex((node) => node.type === 'Decorator');
  const method =
    decorator < 0 ? -1 : ancestors.findLastIndex((node, at) => at < decorator && node.type === 'ClassBody');
  return method < 0 ? ancestors : [...ancestors.slice(0, method), ...ancestors.slice(decorator)];
}

function useOf(name: string, parent: Node, key: string, ancestors: Node[], inType: boolean): ReferenceUse | undefined {
  if (NAMING_KEYS.has(key) && !('computed' in parent && parent.computed)) return undefined;
  if (key === 'id' || key === 'params' || (key === 'right' && parent.type === 'TSQualifiedName')) return undefined;
  switch (parent.type) {
    case 'JSXOpeningElement':
    case 'JSXClosingElement':
      return /^[a-z]/.test(name) ? undefined : 'value';
    case 'JSXAttribute':
    case 'JSXNamespacedName':
    case 'TSTypeParameter':
    case 'ExportAllDeclaration':
      return undefined;
    case 'ExportSpecifier': {
      const statement = ancestors.at(-2);
      const isType = statement?.type === 'ExportNamedDeclaration' && statement.exportKind === 'type';
      return inType || isType || parent.exportKind === 'type' ? 'type' : 'export';
    }
    case 'ExportDefaultDeclaration':
    case 'TSExportAssignment':
      return inType ? 'type' : 'export';
    default:
      return inType ? 'type' : 'value';
  }
}
