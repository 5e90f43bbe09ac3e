// What a top-level statement does while its file loads.
import { declarationsIn, dottedName, forEachChild, isFunction, unwrap } from '@nx-strata/source';
import type { Node } from 'oxc-parser';

export interface AtLoad {
  /** The names that it reads. Scopes are ignored, so there may be too many. */
  reads: Set<string>;
  /** What it calls or constructs, as dotted names. */
  calls: Set<string>;
}

const CALLS_BACK = /^(?:map|flatMap|forEach|filter|reduce|find|some|every|sort|from|call|apply)$/;
const ERASED = /^TS(?:Type(?:Annotation|Parameter|Alias)|Interface|ClassImplements|Declare|IndexSignature)/;
/** Calls that are made for what they do, even where their result is kept. */
const ACTS = /^console\.|^customElements?(?:\.define)?$|(?:^|\.)(?:register\w*|install|subscribe|push|add|set)$/;

/** With `everything`, it also takes in what the statement's functions do when they are called. */
export function atLoad(statement: Node, everything = false): AtLoad {
  const found: AtLoad = { reads: new Set(), calls: new Set() };
  const visit = (node: Node, parent?: Node, key?: string): void => {
    if (node.type === 'Identifier' || node.type === 'JSXIdentifier') {
      const isLabel = key === 'id' || ((key === 'key' || key === 'property') && !isComputed(parent!));
      if (!isLabel) found.reads.add(node.name);
      return;
    }
    if (node.type === 'Literal' || key === 'typeAnnotation' || ERASED.test(node.type)) return;
    if (node.type === 'CallExpression' || node.type === 'NewExpression') found.calls.add(dottedName(node.callee) ?? '');
    if (node.type === 'TaggedTemplateExpression') found.calls.add(dottedName(node.tag) ?? '');
    if (isFunction(node)) {
      for (const param of node.params) for (const decorator of param.decorators ?? []) visit(decorator);
      if (!everything && !runsAtOnce(node, parent)) return;
    }
    if (!everything && key === 'value' && parent?.type === 'PropertyDefinition' && !parent.static) return;
    forEachChild(node, visit);
  };
  visit(statement);
  return found;
}

function isComputed(node: Node): boolean {
  return 'computed' in node && node.computed;
}

function runsAtOnce(node: Node, parent: Node | undefined): boolean {
  if (parent?.type !== 'CallExpression') return false;
  const callee = unwrap(parent.callee);
  return callee === node || (callee.type === 'MemberExpression' && CALLS_BACK.test(dottedName(callee.property) ?? ''));
}

/** An import, or an export that declares nothing. */
export function isWiring(node: Node): boolean {
  switch (node.type) {
    case 'ImportDeclaration':
    case 'ExportAllDeclaration':
    case 'EmptyStatement':
      return true;
    case 'TSImportEqualsDeclaration':
      return node.moduleReference.type === 'TSExternalModuleReference';
    case 'ExportNamedDeclaration':
      return !node.declaration;
    case 'ExportDefaultDeclaration':
      return node.declaration.type === 'Identifier';
    default:
      return node.type === 'ExpressionStatement' && typeof node.directive === 'string';
  }
}

/** A statement that declares nothing, and so is there for what it does. */
export function isBare(node: Node): boolean {
  return !isWiring(node) && !node.type.endsWith('Declaration') && declarationsIn(node).length === 0;
}

export function acts({ calls }: AtLoad): boolean {
  return [...calls].some((callee) => ACTS.test(callee));
}

/** `a` of `a.b.c`. */
export function rootName(dotted: string): string {
  return dotted.split('.', 1)[0]!;
}
