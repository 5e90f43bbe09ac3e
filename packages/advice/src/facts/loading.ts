import { type Analysis, groupBy, type ParsedFile } from '@nx-strata/model';
import { declarationsIn, dottedName, metadataReferences, nameOf, rootOfTypeName } from '@nx-strata/source';
import type { Node } from 'oxc-parser';
import { acts, atLoad, isBare, isWiring, rootName } from './at-load';

/** Why it may matter when a file loads, or whether it does. It errs on the side of mattering. */
export interface Loading {
  /** It does something that other files could notice. */
  effects?: true;
  /** The imported names that it reads as it loads, and those of them that it calls. */
  reads: string[];
  calls: string[];
  /** The imported names that `emitDecoratorMetadata` would read. */
  metadata: string[];
}

export const loading: Analysis<Loading> = { name: 'advice-loading', run: readLoading, isOffset: () => false };

function readLoading({ program, script }: ParsedFile): Loading {
  const imported = new Set(
    program.body.flatMap((node) => (node.type === 'ImportDeclaration' ? node.specifiers.map((s) => s.local.name) : [])),
  );
  const statements = program.body.filter((node) => !isWiring(node) || node.type === 'ExportDefaultDeclaration');
  const declared = groupBy(
    statements.flatMap((node) => declarationsIn(node).map(([name]) => ({ name, node }))),
    ({ name }) => name,
  );
  const [reads, called, metadata] = [new Set<string>(), new Set<string>(), new Set<string>()];
  let effects = false;
  for (const statement of statements) {
    const found = atLoad(statement);
    effects ||= acts(found) || (isBare(statement) && !setsUpOwn(statement, declared));
    for (const name of found.reads) reads.add(name);
    for (const callee of found.calls) called.add(rootName(callee));
    const node = 'declaration' in statement ? statement.declaration : statement;
    for (const { name, member } of node?.type === 'ClassDeclaration' ? metadataReferences(node) : []) {
      const root = nameOf(rootOfTypeName(name)) ?? '';
      // Code that says `forwardRef(() => X)` expects X to be missing.
      const before = script.slice(member.start, name.start);
      if (!before.slice(before.lastIndexOf('@')).includes('forwardRef')) metadata.add(root);
    }
  }
  for (const name of called) {
    for (const { node } of declared.get(name) ?? []) {
      const found = atLoad(node, true);
      for (const read of found.reads) reads.add(read);
      for (const callee of found.calls) called.add(rootName(callee));
    }
  }
  const ofImports = (names: Set<string>): string[] => [...names].filter((name) => imported.has(name));
  return {
    ...(effects && { effects }),
    reads: ofImports(reads),
    calls: ofImports(called),
    metadata: ofImports(metadata),
  };
}

/** `Button.displayName = …` only finishes a declaration. */
function setsUpOwn(statement: Node, declared: ReadonlyMap<string, unknown>): boolean {
  if (statement.type !== 'ExpressionStatement' || statement.expression.type !== 'AssignmentExpression') return false;
  const name = rootName(dottedName(statement.expression.left) ?? '');
  return declared.has(name) || name === 'module' || name === 'exports';
}
