// Years of debt, added to a generated workspace.
import { appendFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { seeded } from './random';

/** Each library gets five pairs of classes that load in one order only. Its barrel takes the first pair in the other. */
function addCycles(libs: string): void {
  for (const library of readdirSync(libs)) {
    const folder = join(libs, library, 'src');
    for (let at = 0; at < 5; at++) {
      const [base, derived] = [`Base${at}`, `Derived${at}`];
      writeFileSync(
        join(folder, `lib/${base}.ts`),
        `import { ${derived} } from './${derived}';\nexport class ${base} {\n  make = () => new ${derived}();\n}\n`,
      );
      writeFileSync(
        join(folder, `lib/${derived}.ts`),
        `import { ${base} } from './${base}';\nexport class ${derived} extends ${base} {}\n`,
      );
      const order = at === 0 ? [base, derived] : [derived, base];
      appendFileSync(join(folder, 'index.ts'), order.map((name) => `export * from './lib/${name}';\n`).join(''));
    }
  }
}

/** Ten imports for each library lead from a lower layer to the top one, which ties most files into one cycle. */
function addUpwardImports(libs: string): void {
  const random = seeded(2);
  const names = readdirSync(libs);
  const [lower, top] = [/^(?:util|data)-/, /^feature-/].map((layer) => names.filter((name) => layer.test(name)));
  for (let at = 0; at < 10 * names.length; at++) {
    const file = join(libs, random.pick(lower!), `src/lib/service-${random.below(40)}.ts`);
    const target = random.pick(top!);
    const line = `import { Lib${target.split('-')[1]}Service0 as Upper${at} } from '@bench/${target}';`;
    writeFileSync(file, `${line}\n${readFileSync(file, 'utf8')}export const upper${at} = () => Upper${at};\n`);
  }
}

const DEBTS = new Map([
  ['cycles', addCycles],
  ['layers', addUpwardImports],
]);

export function addDebt(root: string, name: string): void {
  const add = DEBTS.get(name);
  if (!add) throw new Error(`--debt can be ${[...DEBTS.keys()].join(' or ')}, not "${name}".`);
  add(join(root, 'libs'));
}
