import type { Analysis, ParsedFile } from '@nx-strata/model';
import { declarationsIn, declaredNames, isFunction, nameOf, unwrap } from '@nx-strata/source';
import type { Node, TSImportEqualsDeclaration, VariableDeclaration } from 'oxc-parser';
import { Assignments } from './commonjs';
import { assignedNames, Compiler } from './compiler';
import { compileExpression, isRequire } from './expressions';
import { all, type FunctionCode, hasEffect, MODULE_EXPORTS, type Op, type Sort, type Summary } from './ops';
import { compilePattern, isTemporary } from './patterns';
import { compileEnum, compileNamespace, compileStatement } from './statements';
import { sureCalls } from './sure-calls';

/** What a file does at its top level. */
export const loadSummary: Analysis<Summary> = {
  name: 'load-summary',
  run: (file) => new TopLevel(file, new Compiler(file.script, compileExpression)).compile(),
  // A finding takes its places from `surroundings`.
  isOffset: (holder) => !Array.isArray(holder) || holder[0] !== 'literal',
};

/** The code of a file's functions, by offset. Few files have a function that is called at load. */
export const functionBodies: Analysis<Record<number, FunctionCode>> = {
  name: 'load-functions',
  run: (file) => {
    const bodies: Record<number, FunctionCode> = {};
    new TopLevel(file, new Compiler(file.script, compileExpression, bodies)).compile();
    return bodies;
  },
};

/** The local name of a default export that has no name of its own. */
export const DEFAULT = '*default*';

class TopLevel {
  readonly #summary: Summary = { imports: [], exports: [], stars: [], body: [] };
  readonly #statements: readonly Node[];
  readonly #declared: Set<string>;
  readonly #assignments: Assignments;
  readonly #functions: [name: string, node: Node][] = [];
  /** `export =` takes effect last, wherever it is written. */
  #exportAssignment?: Node;

  constructor(
    private readonly file: ParsedFile,
    private readonly compiler: Compiler,
  ) {
    this.#statements = unwrapped(file.program.body);
    this.#declared = new Set(this.#statements.flatMap(declaredNames));
    this.#assignments = new Assignments(compiler, this.#summary, this.#declared);
  }

  compile(): Summary {
    const summary = this.#summary;
    const { program } = this.file;
    if (this.#statements.some(mayDeclareVariables)) this.compiler.assigned = assignedNames(program);
    for (const node of this.#statements) this.#statement(node, false);
    if (this.#exportAssignment) {
      this.#assignments.declare(MODULE_EXPORTS, compileExpression(this.compiler, this.#exportAssignment));
    }
    const imported = new Set(summary.imports.map(([local]) => local));
    const isOurs = (callee: string): boolean => {
      const root = callee.split('.')[0]!;
      return imported.has(root) || this.#declared.has(root);
    };
    const calls = this.#functions
      .map(([name, node]): [string, string[]] => [name, sureCalls(node).filter(isOurs)])
      .filter(([, callees]) => callees.length > 0);
    return calls.length > 0 ? { ...summary, calls } : summary;
  }

  #declare(name: string, sort: Sort, value: Op, node?: Node | null): void {
    this.#summary.body.push(['declare', name, sort, value]);
    if (node) this.#functions.push([name, node]);
  }

  #run(op: Op): void {
    if (hasEffect(op)) this.#summary.body.push(op);
  }

  #statement(node: Node, exported: boolean): void {
    const { compiler } = this;
    if ('declare' in node && node.declare) return;
    switch (node.type) {
      case 'ImportDeclaration':
      case 'ExportAllDeclaration':
      case 'ExportNamedDeclaration':
      case 'ExportDefaultDeclaration':
        return this.#moduleStatement(node);
      case 'TSImportEqualsDeclaration':
        return this.#importEquals(node, node.start);
      case 'TSExportAssignment':
        this.#exportAssignment = node.expression;
        return;
      case 'VariableDeclaration':
        return this.#variables(node, exported);
      case 'FunctionDeclaration':
      case 'ClassDeclaration': {
        const sort = node.type === 'ClassDeclaration' ? 'lexical' : 'hoisted';
        return this.#declare(node.id?.name ?? DEFAULT, sort, compileExpression(compiler, node), node);
      }
      case 'TSEnumDeclaration':
        return this.#declare(node.id.name, node.const ? 'const-enum' : 'var', compileEnum(compiler, node));
      case 'TSModuleDeclaration': {
        const [name, sort] = declarationsIn(node)[0] ?? [];
        if (name && sort === 'namespace') this.#declare(name, 'var', compileNamespace(compiler, node));
        return;
      }
      case 'ExpressionStatement':
        return this.#expression(unwrap(node.expression), node);
      default:
        return this.#run(compileStatement(compiler, node));
    }
  }

  #expression(node: Node, statement: Node): void {
    if (node.type === 'CallExpression' && this.#assignments.call(node)) return;
    if (node.type !== 'AssignmentExpression') return this.#run(compileStatement(this.compiler, statement));
    const { length } = this.#summary.body;
    const value = this.#assignments.value(node);
    const declaration = this.#summary.body[length];
    if (declaration && declaration[0] === 'declare') this.#functions.push([declaration[1], node.right]);
    else this.#run(all([value]));
  }

  #variables({ kind, declarations }: VariableDeclaration, exported: boolean): void {
    const sort = kind === 'var' ? 'var' : exported ? 'exported' : 'lexical';
    for (const { id, init } of declarations) {
      // Such a `var` is never wrongly undefined.
      if (!init && kind === 'var') continue;
      const name = id.type === 'Identifier' ? id.name : undefined;
      let value = init ? this.#assignments.value(init, name) : 0;
      if (name && init && isRequire(unwrap(init))) {
        const { start } = unwrap(init);
        value = this.#isUsed(name) ? ['require', start, name, id.start] : ['use', 'discard', value];
      }
      const bind = (local: string, part: Op): Op => ['declare', local, isTemporary(local) ? 'lexical' : sort, part];
      for (const op of compilePattern(this.compiler, id, value, bind)) this.#run(op);
      if (name && init) this.#functions.push([name, init]);
    }
  }

  #isUsed(name: string): boolean {
    const word = new RegExp(String.raw`(?<![\w$/'"-])${name.replaceAll('$', '\\$')}(?![\w$])`, 'g');
    return word.test(this.file.script) && word.test(this.file.script);
  }

  #importEquals({ id, moduleReference }: TSImportEqualsDeclaration, start: number): void {
    if (moduleReference.type !== 'TSExternalModuleReference') return;
    this.#summary.imports.push([id.name, start, '*']);
    this.#run(['import', start]);
  }

  #moduleStatement(node: Node): void {
    const { imports, exports, stars } = this.#summary;
    const passOn = (name: string, imported: string): void => {
      imports.push([`#${name}`, node.start, imported]);
      exports.push([name, `#${name}`]);
    };
    if (('importKind' in node && node.importKind === 'type') || ('exportKind' in node && node.exportKind === 'type'))
      return;
    if ('source' in node && node.source) this.#run(['import', node.start]);
    if (node.type === 'ImportDeclaration') {
      for (const item of node.specifiers) {
        if (item.type === 'ImportSpecifier' && item.importKind === 'type') continue;
        const whole = item.type === 'ImportDefaultSpecifier' ? 'default' : '*';
        imports.push([item.local.name, node.start, item.type === 'ImportSpecifier' ? nameOf(item.imported)! : whole]);
        if (node.source.value === '@angular/core') this.compiler.angular.add(item.local.name);
      }
    } else if (node.type === 'ExportAllDeclaration') {
      if (node.exported) passOn(nameOf(node.exported)!, '*');
      else stars.push(node.start);
    } else if (node.type === 'ExportDefaultDeclaration') {
      const { declaration } = node;
      if (/^(?:TSInterfaceDeclaration|TSDeclareFunction)$/.test(declaration.type)) return;
      const isDeclaration = declaration.type === 'FunctionDeclaration' || declaration.type === 'ClassDeclaration';
      exports.push(['default', (isDeclaration && declaration.id?.name) || DEFAULT]);
      if (isDeclaration) this.#statement(declaration, true);
      else this.#declare(DEFAULT, 'lexical', compileExpression(this.compiler, declaration), declaration);
    } else if (node.type === 'ExportNamedDeclaration') {
      for (const { local, exported, exportKind } of node.specifiers) {
        if (exportKind === 'type') continue;
        if (node.source) passOn(nameOf(exported)!, nameOf(local)!);
        else exports.push([nameOf(exported)!, nameOf(local)!]);
      }
      for (const name of declaredNames(node)) exports.push([name, name]);
      if (node.declaration?.type === 'TSImportEqualsDeclaration') this.#importEquals(node.declaration, node.start);
      else if (node.declaration) this.#statement(node.declaration, true);
    }
  }
}

/** The statements inside the function that wraps a whole CommonJS file, or else the file's own. */
function unwrapped(body: readonly Node[]): readonly Node[] {
  const [only, ...others] = body.filter((node) => !('directive' in node && node.directive));
  if (only?.type !== 'ExpressionStatement' || others.length > 0) return body;
  if (only.expression.type !== 'CallExpression') return body;
  const { callee } = only.expression;
  const wrapper = callee.type === 'MemberExpression' && nameOf(callee.property) === 'call' ? callee.object : callee;
  const isPlain = isFunction(wrapper) && wrapper.params.length === 0 && !wrapper.async && !wrapper.generator;
  return isPlain && wrapper.body?.type === 'BlockStatement' ? wrapper.body.body : body;
}

/** Finding what is assigned takes a walk of the whole file, which most files can be spared. */
function mayDeclareVariables(statement: Node): boolean {
  const node = statement.type === 'ExportNamedDeclaration' ? statement.declaration : statement;
  if (node?.type === 'VariableDeclaration') return node.kind !== 'const';
  return node !== null && /^(?!Expression).*Statement$|^TSModuleDeclaration$/.test(node.type);
}
