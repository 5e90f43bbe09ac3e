import type { DeclarationSort } from '@nx-strata/model';
import type { Node } from 'oxc-parser';
import { declaredNames } from './scopes';

/** The top-level names that a statement declares, types included. */
export function declarationsIn(statement: Node): [string, DeclarationSort][] {
  const exported = statement.type === 'ExportNamedDeclaration' || statement.type === 'ExportDefaultDeclaration';
  const node = exported ? statement.declaration : statement;
  const sort = node && sortOf(node);
  if (!node || !sort) return [];
  const isType = node.type === 'TSInterfaceDeclaration' || node.type === 'TSTypeAliasDeclaration';
  return (isType ? [node.id.name] : declaredNames(node)).map((name) => [name, sort]);
}

export function sortOf(node: Node): DeclarationSort | undefined {
  switch (node.type) {
    case 'ClassDeclaration':
      return 'class';
    case 'FunctionDeclaration':
    case 'TSDeclareFunction':
      return 'function';
    case 'VariableDeclaration':
      return 'variable';
    case 'TSImportEqualsDeclaration':
      return node.moduleReference.type === 'TSExternalModuleReference' ? undefined : 'variable';
    case 'TSEnumDeclaration':
      return node.const ? 'const-enum' : 'enum';
    case 'TSModuleDeclaration':
      if (node.global) return undefined;
      return node.body?.body.every(declaresOnlyTypes) ? 'type' : 'namespace';
    case 'TSInterfaceDeclaration':
    case 'TSTypeAliasDeclaration':
      return 'type';
    default:
      return undefined;
  }
}

function declaresOnlyTypes(statement: Node): boolean {
  return declarationsIn(statement)[0]?.[1] === 'type';
}
