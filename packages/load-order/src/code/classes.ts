import { dottedName, metadataReferences, type MetadataReference } from '@nx-strata/source';
import type { Class, Decorator, MethodDefinition, Node, TSTypeName } from 'oxc-parser';
import { type Compiler, keyOf } from './compiler';
import { type ClassCode, hasEffect, holds, type Member, type MetadataUse, type Op } from './ops';
import { compileFunction, compileStatement } from './statements';

/** Parameter decorators that change how a dependency is looked up, but still take its type from the metadata. */
const MODIFIERS = /^(?:Optional|Self|SkipSelf|Host)$/i;

export function compileClass(compiler: Compiler, node: Class): ClassCode {
  const expression = (inner: Node | null | undefined): Op => compiler.expression(inner);
  const [keys, statics, decorations]: [Op[], Op[], Op[]] = [[], [], []];
  const [methods, staticMethods]: [Member[], Member[]] = [[], []];
  const fields: [key: string | undefined, value: Node][] = [];
  const code: ClassCode = { name: node.id?.name, parent: node.superClass ? expression(node.superClass) : undefined };
  const assignment = (key: string | undefined, value: Node): Op =>
    key === undefined ? expression(value) : ['set', ['this'], key, expression(value)];

  for (const member of node.body.body) {
    if (member.type === 'StaticBlock') statics.push(compileStatement(compiler, member));
    if (!('key' in member)) continue;
    const key = keyOf(member.key, member.computed);
    const isEmitted = !member.type.startsWith('TSAbstract') && !('declare' in member && member.declare);
    // A field with no initialiser may be compiled away, key and all.
    if (member.computed && isEmitted && member.value) keys.push(expression(member.key));
    if (member.type === 'MethodDefinition') {
      if (!member.value.body) continue;
      const body = compileFunction(compiler, member.value);
      if (member.kind === 'constructor') code.init = body;
      else if (key !== undefined && member.kind !== 'set') {
        const entry: Member = member.kind === 'get' ? [key, ['function', body], 1] : [key, ['function', body]];
        (member.static ? staticMethods : methods).push(entry);
      }
    } else if (member.value && isEmitted) {
      if (member.static) statics.push(assignment(key, member.value));
      else fields.push([key, member.value]);
    }
  }
  if (fields.length > 0) {
    code.fields = compiler.functionAt(node.body, () => ({
      params: [],
      names: [],
      body: fields.map(([key, value]) => assignment(key, value)),
    }));
  }

  const plain = new Set<string>();
  for (const decorator of decoratorsOf(node)) {
    const op = expression(decorator.expression);
    const args = op !== 0 && op[0] === 'call' ? op[2] : [];
    // A decorator that is given only data does the same each time, and entities repeat a few of them a lot.
    const name = holds(args, ['name', 'function', 'class', 'require']) ? '' : nameOfDecorator(decorator);
    if (!plain.has(name)) decorations.push(['decorate', op, decorator.expression.start]);
    if (name) plain.add(name);
  }
  if (decorations.length > 0) {
    for (const reference of metadataReferences(node)) decorations.push(compileMetadata(compiler, node, reference));
  }
  if (keys.some(hasEffect)) code.keys = keys.filter(hasEffect);
  if (methods.length > 0) code.methods = methods;
  if (staticMethods.length > 0) code.staticMethods = staticMethods;
  if (statics.length > 0) code.statics = statics;
  if (decorations.length > 0) code.decorations = decorations;
  return code;
}

function decoratorsOn(member: Node): Decorator[] {
  const own = 'decorators' in member ? (member.decorators ?? []) : [];
  if (member.type !== 'MethodDefinition') return own;
  return [...own, ...member.value.params.flatMap((param) => param.decorators ?? [])];
}

function decoratorsOf(node: Class): Decorator[] {
  return [...node.body.body.flatMap(decoratorsOn), ...node.decorators];
}

function nameOfDecorator({ expression }: Decorator): string {
  return dottedName(expression.type === 'CallExpression' ? expression.callee : expression) ?? '';
}

function compileMetadata(compiler: Compiler, owner: Class, { name, nullable, place, member }: MetadataReference): Op {
  const use: MetadataUse =
    place !== 'constructor' ? 'metadata' : namesItsToken(member as MethodDefinition, name) ? 'overridden' : 'injected';
  const type = compileTypeName(name);
  // A type parameter shadows a class of the same name.
  const typeParameters = [owner, member.type === 'MethodDefinition' ? member.value : undefined].flatMap(
    (scope) => scope?.typeParameters?.params ?? [],
  );
  if (name.type === 'Identifier' && typeParameters.some((param) => param.name.name === name.name)) return 0;
  const decorators = [...decoratorsOn(member), ...(place === 'constructor' ? owner.decorators : [])];
  const isAngular = decorators.every((decorator) => compiler.angular.has(nameOfDecorator(decorator).split('.')[0]!));
  const needs = nullable ? 'loose-nulls' : 'always';
  return isAngular ? ['metadata', use, type, needs, 1] : ['metadata', use, type, needs];
}

function compileTypeName(name: TSTypeName): Op {
  if (name.type === 'TSQualifiedName') return ['get', compileTypeName(name.left), name.right.name, name.right.start, 1];
  return name.type === 'Identifier' ? ['name', name.name, name.start] : 0;
}

/** With `@Inject(forwardRef(() => A))` or `@InjectRepository(A)`, the container never looks at the recorded type. */
function namesItsToken(constructor: MethodDefinition, type: TSTypeName): boolean {
  const param = constructor.value.params.findLast(({ start }) => start <= type.start);
  return (param?.decorators ?? []).some((decorator) => {
    const isBare = decorator.expression.type === 'CallExpression' && decorator.expression.arguments.length === 0;
    const name = nameOfDecorator(decorator);
    return !MODIFIERS.test(name) && !(isBare && /^inject$/i.test(name));
  });
}
