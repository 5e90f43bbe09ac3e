import type { Analysis } from '@nx-strata/model';
import type { Node, Program, SwitchStatement } from 'oxc-parser';
import { nameOf } from '../nodes';
import { declaredNames } from '../scopes';
import { ExpressionLowering } from './lower-expressions';
import type { Script, Step, Term, TermOf } from './terms';

/** The cached form of a file that `Evaluator` works from. */
export const scriptAnalysis: Analysis<Script> = {
  name: 'values',
  run: (file) => new Lowering(file.text).script(file.program),
};

/** Turns statements into steps. */
export class Lowering extends ExpressionLowering {
  script(program: Program): Script {
    return { ...this.interfaceOf(program), steps: this.steps(program.body) };
  }

  interfaceOf({ body }: Program): Omit<Script, 'steps'> {
    const script: Omit<Script, 'steps'> = { imports: [], exports: [], stars: [] };
    for (const node of body) {
      const at = this.span(node);
      const from = (specifier: string, name: string): TermOf<'import'> => ({ is: 'import', at, specifier, name });
      const local = (name: string): Term => ({ is: 'name', at, name });
      if (node.type === 'ImportDeclaration' && node.importKind !== 'type') {
        for (const item of node.specifiers) {
          const whole = item.type === 'ImportDefaultSpecifier' ? 'default' : '*';
          const name = item.type === 'ImportSpecifier' ? nameOf(item.imported)! : whole;
          script.imports.push([item.local.name, from(node.source.value, name)]);
        }
      } else if (node.type === 'ExportAllDeclaration' && node.exportKind !== 'type') {
        if (node.exported) script.exports.push([nameOf(node.exported)!, from(node.source.value, '*')]);
        else script.stars.push(node.source.value);
      } else if (node.type === 'ExportNamedDeclaration' && node.exportKind !== 'type') {
        for (const name of declaredNames(node)) script.exports.push([name, local(name)]);
        for (const item of node.specifiers) {
          const name = nameOf(item.local)!;
          script.exports.push([nameOf(item.exported)!, node.source ? from(node.source.value, name) : local(name)]);
        }
      } else if (node.type === 'ExportDefaultDeclaration') {
        script.exports.push(['default', local(declaredNames(node)[0] ?? 'default')]);
      }
    }
    return script;
  }

  protected steps(nodes: readonly (Node | null | undefined)[]): Step[] {
    const isHoisted = (node: Node): boolean =>
      ('declaration' in node ? node.declaration : node)?.type === 'FunctionDeclaration';
    const present = nodes.filter((node) => !!node);
    return [...present.filter(isHoisted), ...present.filter((node) => !isHoisted(node))].flatMap((node) =>
      this.#step(node),
    );
  }

  #block(node: Node | null | undefined): Step[] {
    return this.steps(node?.type === 'BlockStatement' ? node.body : [node]);
  }

  #step(node: Node): Step[] {
    const declare = (name: string, value: Term): Step[] => [{ does: 'declare', pattern: { name }, value }];
    const branch = (test: Term, yes: Step[], no: Step[] = []): Step[] => [{ does: 'branch', test, yes, no }];
    const repeat = (body: Step[]): Step[] => [{ does: 'loop', over: this.opaque(node), pattern: {}, body }];
    const evaluate = (part: Node | null): Step[] => (part ? [{ does: 'evaluate', value: this.term(part) }] : []);
    if ('declare' in node && node.declare) return [];
    switch (node.type) {
      case 'VariableDeclaration':
        return node.declarations.map(({ id, init }) => ({
          does: 'declare',
          pattern: this.pattern(id),
          value: init ? this.term(init) : this.literal(id),
          keyword: node.kind,
        }));
      case 'FunctionDeclaration':
      case 'ClassDeclaration':
        return declare(node.id?.name ?? 'default', this.term(node));
      case 'TSEnumDeclaration': {
        const members = node.body.members.map((item) => ({
          key: this.key(item.id),
          value: item.initializer ? this.term(item.initializer) : this.opaque(item),
        }));
        return declare(node.id.name, { is: 'object', at: this.span(node), members });
      }
      case 'TSImportEqualsDeclaration': {
        if (node.moduleReference.type !== 'TSExternalModuleReference') return [];
        const [at, args] = [this.span(node), [this.term(node.moduleReference.expression)]];
        const callee: Term = { is: 'name', at, name: 'require' };
        return declare(node.id.name, { is: 'call', at, callee, args, form: 'call' });
      }
      case 'ExportNamedDeclaration':
        return this.steps([node.declaration]);
      case 'ExportDefaultDeclaration':
        return /Declaration$|^TSDeclareFunction$/.test(node.declaration.type)
          ? this.#step(node.declaration)
          : declare('default', this.term(node.declaration));
      case 'TSExportAssignment': {
        const at = this.span(node);
        const object: Term = { is: 'name', at, name: 'module' };
        const target: Term = { is: 'member', at, object, key: this.literal(node, 'exports') };
        return [{ does: 'evaluate', value: { is: 'assign', at, target, value: this.term(node.expression) } }];
      }
      case 'ExpressionStatement':
        return evaluate(node.expression);
      case 'ReturnStatement':
        return [{ does: 'return', value: node.argument ? this.term(node.argument) : this.literal(node) }];
      case 'BreakStatement':
      case 'ContinueStatement':
        return [{ does: 'leave' }];
      case 'ThrowStatement':
        return [...evaluate(node.argument), { does: 'leave' }];
      case 'TSModuleDeclaration':
        return node.body?.type === 'TSModuleBlock' ? repeat(this.steps(node.body.body)) : [];
      case 'BlockStatement':
        return branch(this.literal(node, true), this.#block(node));
      case 'LabeledStatement':
        return repeat(this.#block(node.body));
      case 'IfStatement':
        return branch(this.term(node.test), this.#block(node.consequent), this.#block(node.alternate));
      case 'TryStatement':
        return [
          ...branch(this.opaque(node), this.#block(node.block), this.#block(node.handler?.body)),
          ...this.steps([node.finalizer]),
        ];
      case 'SwitchStatement':
        return this.#cases(node);
      case 'ForOfStatement':
      case 'ForInStatement': {
        const { left, right } = node;
        const pattern = this.pattern(left.type === 'VariableDeclaration' ? left.declarations[0]!.id : left);
        const list = this.term(right);
        const keys: Term = { is: 'operator', at: list.at, operator: 'keys', operands: [list] };
        const over = node.type === 'ForInStatement' ? keys : list;
        return [{ does: 'loop', over, pattern, body: this.#block(node.body) }];
      }
      case 'ForStatement':
        return repeat([
          ...(node.init?.type === 'VariableDeclaration' ? this.#step(node.init) : evaluate(node.init)),
          ...declaredNames(node.init).flatMap((name) => declare(name, this.opaque(node))),
          ...evaluate(node.test),
          ...this.#block(node.body),
        ]);
      case 'WhileStatement':
      case 'DoWhileStatement':
        return repeat([...evaluate(node.test), ...this.#block(node.body)]);
      default:
        return [];
    }
  }

  /** A chain of branches. Labels with no statements share those of the next. */
  #cases(node: SwitchStatement): Step[] {
    const at = this.span(node);
    const subject: Term = { is: 'name', at, name: 'switch' };
    const arms: [Term, Step[]][] = [];
    let chain: Step[] = [];
    let body: Step[] = [];
    for (const { test, consequent } of node.cases.toReversed()) {
      const own = consequent.flatMap((item): Node[] => (item.type === 'BlockStatement' ? item.body : [item]));
      if (own.length > 0) body = this.steps(own.filter((item) => item.type !== 'BreakStatement'));
      if (test) arms.push([{ is: 'operator', at, operator: '===', operands: [subject, this.term(test)] }, body]);
      else chain = body;
    }
    for (const [test, yes] of arms) chain = [{ does: 'branch', test, yes, no: chain }];
    return [{ does: 'declare', pattern: { name: 'switch' }, value: this.term(node.discriminant) }, ...chain];
  }
}
