import { findingsOf, scaffold } from '@nx-strata/testing';

function firstFix(files: Record<string, string>, compiler = {}, entry = 'a.ts') {
  const [finding] = findingsOf(
    { ...scaffold('', compiler), 'strata.json': { entries: [entry] }, ...files },
    'load-order',
  );
  return `${finding?.suggestions[0]?.kind}: ${finding?.suggestions[0]?.message}`;
}

describe('changing an import', () => {
  const barrel = (name: string) => ({
    [`${name}.ts`]: "export * from './truck.js';\nexport * from './vehicle.js';",
    'truck.ts': `import { Vehicle } from './${name}.js';\nexport class Truck extends Vehicle {}`,
    'vehicle.ts': `import { Truck } from './${name}.js';\nexport class Vehicle { is() { return this instanceof Truck; } }`,
  });

  it('goes past a barrel', () => {
    expect(firstFix(barrel('index'), {}, 'index.ts')).toBe(
      "import-directly: Import Vehicle from './vehicle.js', and not through './index.js'.",
    );
  });

  it('puts right a module that exists to fix the order', () => {
    expect(firstFix(barrel('internal'), {}, 'internal.ts')).toContain(
      "move './vehicle.js' (line 2) above './truck.js' (line 1)",
    );
  });

  it('enters through that module where going past it would not help', () => {
    const files = {
      ...barrel('all'),
      'all.ts': "export * from './vehicle.js';\nexport * from './truck.js';",
      'a.ts': "import './vehicle.js';",
    };
    expect(firstFix(files)).toContain("In a.ts, import from './all.js' and not from './vehicle.js'");
  });

  it('marks an import of types', () => {
    const files = {
      'a.ts': "import { type B } from './b';\nexport class A { b?: B }",
      'b.ts': "import { A } from './a';\nexport class B extends A {}",
    };
    expect(firstFix(files, { verbatimModuleSyntax: true })).toMatch(/^import-type: .* line 1/);
  });
});

it('does not offer forwardRef where Nest would not unwrap it', () => {
  const module =
    "import '@nestjs/common';\nimport { A } from './a';\n@Module({ imports: [Orm.forFeature([A])] }) class B {}";
  expect(firstFix({ 'a.ts': "import './b';\nexport class A {}", 'b.ts': module })).toMatch(/^extract-file/);
});

it.each([
  ['typeorm', 'class B { @ManyToOne(() => A) a: A; }', 'Relation<A>'],
  ['typeorm', 'class B { @ManyToOne(A) a: unknown; }', "@ManyToOne('A')"],
  ['sequelize-typescript', 'class B { @BelongsTo(() => A) a: A; }', 'Awaited<A>'],
  ['@loopback/repository', 'class B { @hasOne(A) a: unknown; }', 'resolver, `() => A`'],
  ['@nestjs/common', '@Module({ imports: [A] }) export class B {}', 'forwardRef(() => A)`, in both modules'],
  ['@nestjs/common', '@Injectable() class B { constructor(a: A) {} }', '@Inject(forwardRef(() => A))'],
  ['@nestjs/common', '@Injectable() class B { constructor(@Inject(forwardRef(() => A)) a: A) {} }', 'Ref<A>'],
  ['@angular/core', '@Component({ imports: [A] }) export class B {}', 'forwardRef(() => A)'],
  ['graphql', 'const b = new GraphQLObjectType({ fields: { a: { type: A } } });', 'fields: () => ({'],
  ['nexus', 'const b = field({ type: A });', "by its name, `'A'`"],
  ['zod', 'const b = z.object({ a: A });', 'z.lazy(() => A)'],
  ['other', 'class B { @related(A) a: unknown; }', '() => A'],
  ['other', 'const b = [A];', 'turn b into a function'],
  ['@nestjs/common', 'class B { constructor(@Inject(A) a: unknown) {} }', 'forwardRef(() => A)'],
])('defers a read with %s: %s', (name, code, advice) => {
  const files = {
    'a.ts': "import './b';\nexport class A {}",
    'b.ts': `import '${name}';\nimport { A } from './a';\n${code}`,
  };
  const fix = firstFix(files, { emitDecoratorMetadata: true });
  expect(fix).toMatch(/^defer-read/);
  expect(fix).toContain(advice);
});

it('does not suggest moving out the very name that is read', () => {
  const files = {
    ...scaffold(),
    'a.ts': "import { b } from './b';\nexport const a = () => b;",
    'b.ts': "import { a } from './a';\nexport const b = a;",
  };
  const [{ suggestions }] = findingsOf(files, 'load-order-risk');
  expect(suggestions.map(({ kind }) => kind)).toContain('defer-read');
  expect(suggestions.flatMap(({ moves = [] }) => moves)).not.toContain('a.ts#a');
});
