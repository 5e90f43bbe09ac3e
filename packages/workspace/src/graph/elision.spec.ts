import { edgesOf, scaffold, tempWorkspace, workspaceOf } from '@nx-strata/testing';
import { join } from 'node:path';
import ts from 'typescript';

const LIB = `export class C { static n = 1; }
export interface I { a: 1 }
export enum E { A }
export const enum K { A }
export namespace Types { export type T = 1; }
export const v = 1;
export const React = {};
export function d(...args: any[]): any {}`;

const USES = [
  "import { C } from './lib';",
  "import {} from './lib';",
  "import { type C } from './lib'; let a: C;",
  "import { C } from './lib'; let a: C; let b: typeof C; type T = C[];",
  "import { C } from './lib'; new C();",
  "import { C } from './lib'; class A extends C {}",
  "import { C } from './lib'; class A implements C {}",
  "import { C } from './lib'; declare class A extends C {}",
  "import { C } from './lib'; const a = {} as C, b = { C: 1 }.C, c = f<C>();",
  "import { C } from './lib'; const a = { C };",
  "import { C } from './lib'; const a = <C />;",
  "import { v } from './lib'; const a = <v v='1' />;",
  "import { v } from './lib'; const a = (v) => v; function b() { { var v; } return v; }",
  "import { v } from './lib'; try {} catch ({ v }) { v; } for (const v of []) v; v: for (;;) break v;",
  "import { v } from './lib'; { const v = 1; } const a = { [v]: 1 };",
  "import { v } from './lib'; function a(b = v) {}",
  "import { d } from './lib'; class A { b(@d d: 1) {} }",
  "import { d } from './lib'; class A { @d declare b: 1; }",
  "import { d } from './lib'; @d export class A {}",
  "import { d } from './lib'; class A { @d b() {} }",
  "import { v } from './lib'; class A { b() { return \\u0076; } }",
  "function a() { return v; } import { v } from './lib';",
  "import { K } from './lib'; const a = K.A;",
  "import { E } from './lib'; const a = E.A;",
  "import { C } from './lib'; export { C };",
  "import { I } from './lib'; export { I };",
  "import { C } from './lib'; export type { C };",
  "import { C } from './lib'; export default C;",
  "export { C } from './lib';",
  "export { I } from './lib';",
  "export { Types } from './lib';",
  "export { type C } from './lib';",
  "export { Renamed } from './barrel';",
  "export { C } from './barrel';",
  "import * as lib from './lib'; let a: lib.C;",
  "import * as lib from './lib'; const a = lib.v;",
  "import { React } from './lib'; const a = <p />;",
  "import { C } from './lib'; class A { @x a: C; }",
  "import { C } from './lib'; class A { @x a: C[]; @x b: Promise<C>; c: C; }",
  "import { C } from './lib'; class A { @x a: C | null; }",
  "import { C } from './lib'; class A { @x a: C | string; }",
  "import { C } from './lib'; @x class A { constructor(private c: C) {} }",
  "import { C } from './lib'; class A { constructor(c: C) {} @x b() {} }",
  "import { C } from './lib'; class A { @x a(): C {} }",
  "import { C } from './lib'; class A { a(@x b: 1, c: C) {} }",
  "import { I } from './lib'; class A { @x a: I; }",
  "import { E } from './lib'; class A { @x a: E; }",
  "import { C } from './barrel'; class A { @x a: C; }",
  "import { Renamed } from './barrel'; class A { @x a: Renamed; }",
];

test.each([
  { strict: true },
  { strict: false, emitDecoratorMetadata: true },
  { strict: true, emitDecoratorMetadata: true },
  { strict: true, isolatedModules: true, jsx: 'react-jsx' },
  { strict: true, verbatimModuleSyntax: true },
])('an import is a type exactly when TypeScript erases it, with %j', (options) => {
  const compilerOptions = {
    target: 'es2022',
    module: 'esnext',
    jsx: 'react',
    experimentalDecorators: true,
    noLib: true,
    ...options,
  };
  const users = Object.fromEntries(USES.map((text, index) => [`use${index}.tsx`, text]));
  const barrel = "export * from './lib'; export { I as Renamed } from './lib';";
  const root = tempWorkspace({ 'tsconfig.json': { compilerOptions }, 'lib.ts': LIB, 'barrel.ts': barrel, ...users });

  const { graph } = workspaceOf(root);
  const program = ts.createProgram(
    Object.keys(users).map((path) => join(root, path)),
    ts.convertCompilerOptionsFromJson(compilerOptions, root).options,
  );
  const emittedKind = (path) => {
    let emitted;
    program.emit(program.getSourceFile(join(root, path)), (_, text) => (emitted = text));
    return /'\.\/(?:lib|barrel)'/.test(emitted) ? 'runtime' : 'type';
  };
  const kinds = (kindOf) => Object.entries(users).map(([path, text]) => `${kindOf(path)}: ${text}`);
  expect(kinds((path) => graph.file(path).imports[0].kind)).toEqual(kinds(emittedKind));
});

test('JavaScript keeps its unused imports', () => {
  expect(edgesOf({ ...scaffold(), 'a.js': "import { b } from './b';", 'b.js': '' })).toEqual(['a.js -> b.js runtime']);
});

test("a component's markup uses its imports", () => {
  const files = {
    'A.vue': `<template><user-card v-focus :n="count" /></template><script setup lang="ts">
      import UserCard from './b'; import vFocus from './c'; import count from './d'; import Shape from './e'; let s: Shape;</script>`,
    ...Object.fromEntries([...'bcde'].map((name) => [`${name}.ts`, 'export default class {}'])),
  };
  expect(edgesOf(files).map((edge) => edge.slice(9))).toEqual([
    'b.ts runtime',
    'c.ts runtime',
    'd.ts runtime',
    'e.ts type',
  ]);
});

test('a name is followed through barrels, and a loop of them ends', () => {
  const { graph } = workspaceOf({
    'a.ts': "export * from './b'; export * as all from './c';",
    'b.ts': "export * from './a'; import { C } from './c'; export { C as D };",
    'c.ts': 'export class C {} export const hidden = 1; export default 1;',
  });
  const origin = (name) => graph.origin(graph.file('a.ts'), name);
  expect(origin('D')).toMatchObject({
    file: { path: 'c.ts' },
    name: 'C',
    sort: 'class',
    through: [{ specifier: './b' }, { specifier: './c' }],
  });
  expect(origin('all')).toMatchObject({ name: '*', sort: 'namespace' });
  expect(origin('hidden')).toBeUndefined();
});
