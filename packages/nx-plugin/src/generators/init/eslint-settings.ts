import { dirname, isRecord, isRelative, joinPath, type Sources, stringsIn } from '@nx-strata/model';
import { Evaluator, parseJson, partsOf, plainOf, type Value, valueAt } from '@nx-strata/source';

/** One place where an ESLint config sets the rule. */
export interface Setting {
  file: string;
  /** The globs that it is limited to, if any. */
  files: string[];
  /** What follows the rule's name. A part that cannot be read without running the config is undefined. */
  severity: unknown;
  options?: Record<string, unknown>;
  /** Some of its options could not be read. */
  partial: boolean;
}

const RULE = /(?:^|\/)enforce-module-boundaries$/;
const EXTENSIONS = ['js', 'mjs', 'cjs', 'ts', 'mts', 'cts'];

/** In ESLint's order of preference, and then the bases that Nx keeps beside them. */
const CONFIG_FILES = [
  ...EXTENSIONS.map((extension) => `eslint.config.${extension}`),
  ...['.js', '.cjs', '.yaml', '.yml', '.json', ''].map((ending) => `.eslintrc${ending}`),
  'package.json',
  ...EXTENSIONS.map((extension) => `eslint.base.config.${extension}`),
  '.eslintrc.base.json',
  '.oxlintrc.json',
];

/** The rule's settings in the first root config that has any, weakest first. No config is run. */
export function settingsIn(sources: Sources): Setting[] {
  for (const file of CONFIG_FILES.filter((name) => sources.has(name))) {
    const settings = readConfig(sources, file, new Set());
    if (settings.length > 0) return settings;
  }
  return [];
}

/** The other ESLint configs that name the rule, and so may change it for their own projects. */
export function otherConfigs(sources: Sources, read: Setting[]): string[] {
  return sources.paths.filter(
    (path) =>
      /(?:^|\/)(?:\.eslintrc[^/]*|eslint\.[^/]*config\.[cm]?[jt]s)$/.test(path) &&
      !read.some(({ file }) => file === path) &&
      sources.read(path)?.includes('enforce-module-boundaries'),
  );
}

/** The settings that a config makes itself, without those that it inherits. */
export function ownSettingsIn(sources: Sources, file: string): Setting[] {
  return readConfig(sources, file, new Set()).filter((setting) => setting.file === file);
}

function readConfig(sources: Sources, file: string, seen: Set<string>): Setting[] {
  if (seen.has(file)) return [];
  seen.add(file);
  const { bases, settings } = /\.[cm]?[jt]s$/.test(file) ? readScript(sources, file) : readData(sources, file);
  const inherited = bases.filter(isRelative).flatMap((base) => {
    const path = joinPath(dirname(file), base);
    const found = ['', '.js', '.json', '.cjs'].map((ending) => path + ending).find((other) => sources.has(other));
    return found ? readConfig(sources, found, seen) : [];
  });
  return [...inherited, ...settings];
}

interface Contents {
  /** A legacy config's `extends`. */
  bases: string[];
  settings: Setting[];
}

function readData(sources: Sources, file: string): Contents {
  const text = sources.read(file) ?? '';
  const json = parseJson(text);
  const whole = json.error && !file.endsWith('.json') ? parseYaml(text) : json.value;
  const config = file === 'package.json' && isRecord(whole) ? whole['eslintConfig'] : whole;
  if (!isRecord(config)) return { bases: [], settings: [] };
  const blocks = [config, ...[config['overrides']].flat()].filter(isRecord);
  return {
    bases: blocks.flatMap((block) => stringsIn(block['extends'])),
    settings: blocks.flatMap(({ rules, files }) =>
      Object.entries(isRecord(rules) ? rules : {})
        .filter(([name]) => RULE.test(name))
        .map(([, value]) => settingOf(file, files, value, false)),
    ),
  };
}

function parseYaml(text: string): unknown {
  try {
    return (require('yaml') as typeof import('yaml')).parse(text, { logLevel: 'error' });
  } catch {
    // ESLint cannot read it either, so it has no rule to carry over.
    return undefined;
  }
}

/** Helpers such as `defineConfig` and `compat.config` pass their blocks on, so the search looks into every call. */
function readScript(sources: Sources, file: string): Contents {
  const evaluator = new Evaluator(sources);
  const exported = evaluator.exported(file);
  const settings: Setting[] = [];
  const seen = new Set<Value>();
  const open = exported ? [evaluator.call(exported)] : [];
  for (let value = open.pop(); value; value = open.pop()) {
    if (seen.has(value)) continue;
    seen.add(value);
    const rules = value.type === 'object' ? valueAt(value, 'rules') : undefined;
    for (const [name, setting] of rules?.type === 'object' ? rules.properties : []) {
      if (!RULE.test(name)) continue;
      let partial = false;
      const plain = plainOf(setting.value, () => (partial = true));
      settings.push(settingOf(setting.at.file, plainOf(valueAt(value, 'files')), plain, partial));
    }
    for (const part of partsOf(value).toReversed()) open.push(part);
  }
  return { bases: stringsIn(plainOf(valueAt(exported, 'extends'))), settings };
}

function settingOf(file: string, files: unknown, value: unknown, partial: boolean): Setting {
  const [severity, options] = Array.isArray(value) ? (value as unknown[]) : [value];
  return { file, files: stringsIn(files), severity, options: isRecord(options) ? options : undefined, partial };
}
