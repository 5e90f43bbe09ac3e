// Each sample is the body of user.ts. Loading base.ts runs it first, before any of base.ts's own names are ready.
import { findingsOf, type Files, scaffold } from '@nx-strata/testing';

const BASE = `import './user';
export const limit = 1;
export var legacy = { a: 1 };
export class Base { static of() { return 1; } }
export enum Level { Low }
export const enum Mode { On }
export namespace Space { export const a = 1; }
export interface Shape {}
export function pure() { return 1; }
export function impure() { return limit; }
export default limit;`;

const OUTSIDE = `export const names = ['a'];
export const now = (run: () => unknown) => run();
export const later = (run: () => unknown) => () => run();
export const eager = (run: () => unknown) => () => { run(); };
export const mark = (..._: unknown[]): any => () => {};
export class Eager { constructor() { this.init(); } init() {} }`;

const IMPORTS = `import fallback, { limit, legacy, Base, Level, Mode, Space, Shape, pure, impure } from './base';
import * as all from './base';
import { names, now, later, eager, mark, Eager } from './outside';
declare const unknown: any;
`;

type Samples = Record<string, string | undefined>;

/** All samples go in one workspace, a folder each. */
function describeSamples(title: string, compiler: Record<string, unknown>, samples: Samples) {
  describe(title, () => {
    const files: Files = { ...scaffold('', compiler), 'strata.json': { entries: ['*/base.ts'] } };
    const codes = Object.keys(samples);
    codes.forEach((code, at) => {
      files[`s${at}/base.ts`] = BASE;
      files[`s${at}/outside.ts`] = OUTSIDE;
      files[`s${at}/user.${code.includes('/>') ? 'tsx' : 'ts'}`] =
        `${IMPORTS}${code}\nexport const keep = () => limit;`;
    });
    let findings: ReturnType<typeof findingsOf>;
    beforeAll(() => void (findings = findingsOf(files, 'load-order', 'syntax')));
    it.each(codes.map((code, at) => [code, samples[code] ?? 'harmless', at]))('%s: %s', (code, _, at) => {
      expect(findings.find(({ file }) => file.startsWith(`s${at}/`))?.kind).toBe(samples[code]);
    });
  });
}

const each = (kind: string | undefined, ...codes: string[]): Samples =>
  Object.fromEntries(codes.map((code) => [code, kind]));

describeSamples(
  'in ES modules',
  {},
  {
    ...each(
      'throws',
      'limit;',
      'typeof limit;',
      'export const a = `${fallback}`;',
      'export default limit;',
      'const { a } = legacy;',
      'Level.Low;',
      'Space.a;',
      'all.limit;',
      'const { limit: a } = all;',
      'const a = { ...all };',
      'Object.values(all);',
      'const a = <Base />;',
      'class A extends Base {}',
      'class A { [limit]() {} }',
      'class A { static { limit; } }',
      'class A { static a = this.b(); static b() { return limit; } }',
      'class A { static get a() { return limit; } } A.a;',
      'class A { a = limit; } class B extends A {} new B();',
      'class A { constructor() { this.a(); } a() {} } class B extends A { a() { limit; } } new B();',
      'class A { a() { limit; } } class B extends A { a() { super.a(); } } new B().a();',
      'class A extends Eager { init() { limit; } } new A();',
      'function A() { this.a(); } A.prototype.a = function () { limit; }; new A();',
      'const mix = (B) => class extends B { a = limit; }; new (mix(Object))();',
      'class A { a(@mark(limit) b) {} }',
      'class A { @eager(() => limit) a; }',
      'impure();',
      'impure.call(null);',
      'impure`a`;',
      '(function () { limit; })();',
      '(async () => { limit; await 1; })();',
      'function a(b = limit) {} a();',
      'function a(b) { if (b) limit; } a(true);',
      'function a(b) { if (!b) throw 1; limit; } a(unknown);',
      'function a(b) { switch (b) { case 1: break; case 2: limit; } } a(2);',
      'const a = () => () => limit; a()();',
      'const a = { b() { limit; } }; a.b();',
      'namespace A { export function b() { limit; } } A.b();',
      'now(() => limit);',
      'later(() => limit)();',
      'names.forEach(() => limit);',
      'Object.keys({ a: 1 }).map(() => limit);',
      'Array.from({ length: 2 }, () => limit);',
      'new Array(2).fill(0).map(() => limit);',
      '[1, 2].reduce(() => limit);',
      "'a b'.split(' ').some(() => limit);",
      'new Promise(() => limit);',
      "'abc'.replace(/b/g, () => limit);",
      '[...Array(3).keys()].slice().map(() => limit);',
      '[...Array(3)].map(() => limit);',
      '(() => limit).bind(null)();',
      'function a(...all) { all.forEach((b) => b()); } a(() => limit);',
      'function a({ b = limit } = {}) {} a();',
      'function a(n) { if (n > 1) limit; } a(2);',
      'class A { static one: A; b = limit; static get() { if (!A.one) A.one = new A(); } } A.get();',
      'let a; const b = () => (a ??= limit); b();',
      'for (const a of [1]) limit;',
      'for (let i = 0; i < 2; i++) limit;',
      'for (const a of [impure]) a();',
      'if (limit) unknown();',
      'try { limit; } finally {}',
    ),
    ...each('undefined', 'export const a = legacy;'),
    ...each(
      'recursion',
      'function a() { b(); } function b() { a(); } a();',
      'class A { b = new B(); } class B { a = new A(); } new A();',
    ),
    ...each(
      undefined,
      'pure();',
      'Mode.On;',
      'let a: Base, b: typeof limit;',
      'export { limit };',
      'unknown(all);',
      'typeof legacy;',
      'class A { a = limit; b() { limit; } static c() { limit; } static d = () => limit; }',
      'class A { a() { limit; } } class B extends A { a() {} } new B().a();',
      '@mark(A) class A { static a = A; }',
      'class A { @mark(() => limit) a; }',
      'const a = { get b() { return limit; } };',
      'const A = () => limit; const a = <A />;',
      'later(() => limit);',
      'unknown(() => limit);',
      'unknown.map(() => limit);',
      'setTimeout(() => limit);',
      'Promise.resolve().then(() => limit);',
      '[].map(() => limit);',
      "'abc'.replace(/x/g, () => limit);",
      '[1].slice(1).map(() => limit);',
      'function a(...all) { all.forEach(() => limit); } a();',
      'function a({ b = limit } = {}) {} a({ b: 1 });',
      'let a: number = 1; const b = () => (a ??= limit); b();',
      'let a; a = 1; if (!a) a = limit;',
      '[1].reduce(() => limit);',
      'new Array(2).map(() => limit);',
      '[1].filter(unknown).map(() => limit);',
      'for (const a of unknown) limit;',
      'for (const a of [1]) { if (unknown) continue; limit; }',
      'if (unknown) limit;',
      'unknown && limit;',
      'unknown?.(limit);',
      'unknown?.a.b(limit);',
      'try { limit; } catch {}',
      'function a(b = limit) {} a(1);',
      'function a(b = limit) {} a(...unknown);',
      'function a() { if (unknown) return; limit; } a();',
      'function a(b) { if (b) limit; } a(false);',
      'function a(b) { b = unknown; if (b) limit; } a(true);',
      'let a = true; unknown(() => (a = false)); if (a) limit;',
      'const a = { on: true }; unknown(a); if (a.on) limit;',
      'function* a() { limit; } a();',
      '(async () => { await 1; limit; })();',
      '{ const limit = 1; limit; }',
      '(function () { limit; if (unknown) { var limit; } })();',
      'try {} catch (limit) { limit; }',
      'function a(n) { if (n > 0) a(n - 1); } a(2);',
      'function a(again) { if (again) a(false); } a(true);',
      'function a() { a = () => 1; a(); } a();',
      'const run = (a) => a(); run(() => run(() => run(() => 1)));',
    ),
  },
);

describeSamples(
  'in CommonJS',
  { module: 'commonjs', emitDecoratorMetadata: true, strict: true },
  {
    ...each(
      'throws',
      'class A extends Base {}',
      'new Base();',
      'Level.Low;',
      'const A = Base; new A();',
      'const a = [...legacy];',
    ),
    ...each(
      'undefined',
      'export const a = limit;',
      'export const a = limit ?? 2;',
      'impure();',
      '@mark() class A { constructor(a: Base) {} }',
    ),
    ...each('metadata', 'class A { @mark() a: Base; }', 'class A { @mark() a(b: all.Base) {} }'),
    ...each(
      undefined,
      'pure();',
      'typeof limit;',
      'class A { @mark() a: Base[]; @mark() b: Base | null; @mark() c: Level; @mark() d: Shape; e: Base; }',
      'class A<Base> { @mark() a: Base; }',
      '@mark() class A { constructor(@mark(() => Base) a: Base) {} }',
    ),
  },
);

describeSamples('with isolatedModules', { isolatedModules: true }, each('throws', 'Mode.On;'));
describeSamples('for ES5', { target: 'es5', module: 'esnext' }, each('undefined', 'export const a = limit;'));
