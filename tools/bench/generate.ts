import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { specText, type Unit, unitText, type Use } from './file-text';
import { type Random, seeded } from './random';

const LAYERS = ['util', 'data', 'ui', 'feature'];
/** With five specs and the barrel, a library has 50 files. */
const UNITS = 44;
const SPECS = 5;

interface Library {
  name: string;
  layer: string;
  units: Unit[];
}

/**
 * Writes a layered workspace of libraries with barrels. One library in five has a file cycle, one in
 * fifty imports its own barrel, and one in fifty is on a project cycle.
 */
export function generateWorkspace(root: string, files: number, seed = 1): void {
  const random = seeded(seed);
  const write = (path: string, content: string | object): void => {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), typeof content === 'string' ? content : JSON.stringify(content, null, 2));
  };
  const count = Math.max(LAYERS.length, Math.round(files / (UNITS + SPECS + 1)));
  const libraries = Array.from({ length: count }, (_, index): Library => {
    const layer = LAYERS[Math.floor((index * LAYERS.length) / count)]!;
    const units = Array.from({ length: UNITS }, (_, at) => ({
      name: `Lib${index}Service${at}`,
      file: `service-${at}`,
    }));
    return { name: `${layer}-${index}`, layer, units };
  });

  const paths = Object.fromEntries(libraries.map(({ name }) => [`@bench/${name}`, [`./libs/${name}/src/index.ts`]]));
  const options = { target: 'es2022', module: 'esnext', moduleResolution: 'bundler', experimentalDecorators: true };
  write('package.json', { name: 'bench', private: true, dependencies: { '@angular/core': '*' } });
  write('tsconfig.base.json', { compilerOptions: { ...options, paths } });
  write('strata.json', { layers: LAYERS.map((name) => ({ name, projects: [`tag:type:${name}`] })) });
  libraries.forEach((library, index) => {
    const { name, layer, units } = library;
    const folder = `libs/${name}`;
    write(`${folder}/project.json`, {
      name,
      projectType: 'library',
      sourceRoot: `${folder}/src`,
      tags: [`type:${layer}`],
    });
    write(`${folder}/tsconfig.json`, { extends: '../../tsconfig.base.json', include: ['src/**/*.ts'] });
    write(`${folder}/src/index.ts`, units.map(({ file }) => `export * from './lib/${file}';\n`).join(''));
    const below = Array.from({ length: index > 0 ? 5 : 0 }, () => libraries[random.below(index)]!);
    units.forEach((unit, at) => {
      const uses = [...usualUses(library, at, below, random), ...faultyUses(libraries, index, at)];
      const distinct = [...new Map(uses.map((use) => [use.unit, use])).values()];
      write(`${folder}/src/lib/${unit.file}.ts`, unitText(unit, distinct, random));
      if (at < SPECS) write(`${folder}/src/lib/${unit.file}.spec.ts`, specText(unit));
    });
  });
}

function usualUses(library: Library, at: number, below: Library[], random: Random): Use[] {
  const as = (): Use['as'] =>
    random.chance(0.02) ? 'lazy' : random.pick(['value', 'value', 'value', 'type', 'unmarked-type']);
  const siblings = Array.from({ length: at > 0 ? 1 + random.below(4) : 0 }, () => library.units[random.below(at)]!);
  const others = Array.from({ length: below.length > 0 ? random.below(4) : 0 }, () => random.pick(below));
  return [
    ...siblings.map((unit) => ({ unit, specifier: `./${unit.file}`, as: as() })),
    ...others.map(({ name, units }) => ({ unit: random.pick(units), specifier: `@bench/${name}`, as: as() })),
  ];
}

function faultyUses(libraries: Library[], index: number, at: number): Use[] {
  const use = (from: number, unitIndex: number, throughBarrel: boolean): Use[] => {
    const unit = libraries[from]?.units[unitIndex];
    return unit
      ? [{ unit, specifier: throughBarrel ? `@bench/${libraries[from]!.name}` : `./${unit.file}`, as: 'value' }]
      : [];
  };
  if (index % 5 === 1 && (at === 3 || at === 30)) return use(index, 33 - at, false);
  if (index % 50 === 7 && at === 20) return use(index, 2, true);
  if (index % 50 === 12 && at === 40) return use(index + 1, 0, true);
  return index % 50 === 13 && at === 40 ? use(index - 1, 0, true) : [];
}
