import { writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import ts from 'typescript';

const ENTRY = resolve(__dirname, '../../packages/check/src/api.ts');
const MODEL = resolve(__dirname, '../../packages/model/src/index.ts');

/**
 * Writes dist/index.d.ts: the API's declarations, with those of the model that they need. It emits from the
 * model alone and checks nothing, since a program of all the packages would take most of the build's time.
 */
export async function buildTypes(): Promise<void> {
  const options: ts.CompilerOptions = {
    declaration: true,
    emitDeclarationOnly: true,
    noCheck: true,
    noResolve: true,
    strict: true,
    lib: ['lib.es5.d.ts'],
    types: [],
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.Preserve,
  };
  const sources = [ENTRY, ...ts.sys.readDirectory(dirname(MODEL), ['.ts'], ['**/*.spec.ts'])];
  const emitted: ts.SourceFile[] = [];
  const program = ts.createProgram(sources, options);
  for (const source of sources) {
    program.emit(program.getSourceFile(source), (name, text) => {
      emitted.push(ts.createSourceFile(name, text, ts.ScriptTarget.ES2022, true));
    });
  }
  const [api, ...model] = emitted as [ts.SourceFile, ...ts.SourceFile[]];
  const byName = new Map(model.flatMap(({ statements }) => statements.map((node) => [nameOf(node), node] as const)));

  const own = api.statements.filter((node) => !ts.isImportDeclaration(node));
  const needed = new Set<ts.Node>(own);
  const visit = (node: ts.Node): void => {
    const isReference =
      ts.isTypeReferenceNode(node.parent) ||
      ts.isTypeQueryNode(node.parent) ||
      ts.isExportSpecifier(node.parent) ||
      ts.isExpressionWithTypeArguments(node.parent);
    const declaration = ts.isIdentifier(node) && isReference && byName.get(node.text);
    if (declaration) needed.add(declaration);
    node.forEachChild(visit);
  };
  for (const node of needed) visit(node);

  const textOf = (node: ts.Node): string => {
    const text = node.getFullText().trim();
    return own.includes(node as ts.Statement) ? text.replace(/ from '.*';$/, ';') : text.replace(/^export /m, '');
  };
  writeFileSync('dist/index.d.ts', `${[...needed].map(textOf).join('\n')}\n`);
}

function nameOf(node: ts.Statement): string | undefined {
  const declaration = ts.isVariableStatement(node) ? node.declarationList.declarations[0] : node;
  return (declaration as ts.NamedDeclaration).name?.getText();
}
