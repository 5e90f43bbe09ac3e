import {
  type CompilerOptions,
  dirname,
  isRecord,
  isRelative,
  joinPath,
  memoize,
  type PackageManifest,
  packageNameOf,
  stringsIn,
} from '@nx-strata/model';
import { isAbsolute } from 'node:path';
import type { Documents } from '../disk/documents';
import type { Inputs } from '../disk/inputs';
import { toWorkspacePath } from '../disk/workspace-path';
import { standInFor } from './generated-configs';

/** A tsconfig after `extends`, with every path relative to the workspace. */
export interface Tsconfig {
  file: string;
  options: CompilerOptions;
  /** `declared` is as written, and one object for all the configs that inherit it. */
  paths?: { declared: Record<string, unknown>; base: string; file: string };
  files?: string[];
  include?: string[];
  exclude?: string[];
  references: string[];
}

/** A value with the config that it is written in, which its relative paths start from. */
interface Setting {
  value: unknown;
  file: string;
}

type Settings = Map<string, Setting>;

const FOLDER_OPTIONS = new Set(['baseUrl', 'rootDir', 'outDir', 'declarationDir']);
const ENUM_OPTIONS = new Set(['module', 'moduleResolution', 'target', 'jsx', 'importsNotUsedAsValues']);
const LIST_OPTIONS = new Set(['customConditions', 'moduleSuffixes']);
const FILE_LISTS = ['files', 'include', 'exclude'] as const;

export class TsconfigReader {
  readonly #settings = new Map<string, Settings>();
  readonly #reading: string[] = [];

  constructor(
    private readonly root: string,
    private readonly documents: Documents,
    private readonly packages: ReadonlyMap<string, PackageManifest>,
    private readonly inputs: Inputs,
  ) {}

  readonly read = memoize((file: string): Tsconfig => {
    const folder = dirname(file);
    const pathFrom = (writtenIn: string, path: string): string => {
      if (path.startsWith('${configDir}')) return joinPath(folder, path.replace('${configDir}', '.'));
      return isAbsolute(path) ? toWorkspacePath(this.root, path) : joinPath(dirname(writtenIn), path || '.');
    };
    const references = [this.documents.json(file)?.['references']].flat().filter(isRecord);
    const config: Tsconfig = {
      file,
      options: {},
      references: references
        .flatMap((reference) => stringsIn(reference['path']))
        .map((path) => joinPath(folder, path.endsWith('.json') ? path : `${path}/tsconfig.json`)),
    };
    const settings = this.#settingsOf(file);
    const pathsIn = ({ value, file: writtenIn }: Setting): string[] =>
      stringsIn(value).map((path) => pathFrom(writtenIn, path));
    settings.forEach((setting, key) => {
      const { value } = setting;
      // `null` takes back what a base config set.
      if (value === null) return;
      const list = key[0] === '/' && FILE_LISTS.find((name) => key === `/${name}`);
      if (list) config[list] = pathsIn(setting);
      else if (key === 'rootDirs') config.options.rootDirs = pathsIn(setting);
      else if (FOLDER_OPTIONS.has(key)) config.options[key] = pathsIn(setting)[0];
      else if (ENUM_OPTIONS.has(key)) config.options[key] = stringsIn(value)[0]?.toLowerCase();
      else if (LIST_OPTIONS.has(key)) config.options[key] = stringsIn(value);
      else if (key !== 'paths') config.options[key] = value;
    });
    const paths = settings.get('paths');
    if (isRecord(paths?.value)) {
      config.paths = { declared: paths.value, base: config.options.baseUrl ?? dirname(paths.file), file: paths.file };
    }
    return config;
  });

  #settingsOf(file: string): Settings {
    const known = this.#settings.get(file);
    if (known) return known;
    const json = this.#json(file) ?? {};
    const settings: Settings = new Map();
    this.#reading.push(file);
    for (const specifier of stringsIn(json['extends'])) {
      const base = this.#baseOf(file, specifier);
      if (base) this.#settingsOf(base).forEach((setting, key) => settings.set(key, setting));
    }
    this.#reading.pop();
    const options = isRecord(json['compilerOptions']) ? json['compilerOptions'] : {};
    for (const [key, value] of Object.entries(options)) settings.set(key, { value, file });
    for (const key of FILE_LISTS) if (key in json) settings.set(`/${key}`, { value: json[key], file });
    this.#settings.set(file, settings);
    return settings;
  }

  #json(file: string): Record<string, unknown> | undefined {
    return this.documents.json(file) ?? standInFor(file);
  }

  #baseOf(file: string, specifier: string): string | undefined {
    const base = this.#find(file, specifier);
    if (base && !this.#reading.includes(base)) return base;
    const at = this.documents.locate(file, ['extends']);
    if (base) {
      const circle = [...this.#reading.slice(this.#reading.indexOf(base)), base].join(' → ');
      this.documents.report({ ...at, kind: 'config', message: `This tsconfig extends itself: ${circle}` });
    } else {
      const why = isRelative(specifier) ? 'does not exist' : 'is not installed';
      this.documents.report({ ...at, kind: 'extends', message: `This tsconfig extends "${specifier}", which ${why}` });
    }
    return undefined;
  }

  #find(file: string, specifier: string): string | undefined {
    const existing = (path: string): string | undefined =>
      [path, `${path}.json`, joinPath(path, 'tsconfig.json')].find(
        (candidate) => candidate.endsWith('.json') && this.#json(candidate),
      );
    if (isRelative(specifier)) return existing(joinPath(dirname(file), specifier));
    if (isAbsolute(specifier)) return existing(toWorkspacePath(this.root, specifier));
    const name = packageNameOf(specifier);
    const own = this.packages.get(name);
    if (!own) return this.inputs.installed('tsconfig', specifier, dirname(file));
    const subpath = `.${specifier.slice(name.length)}`;
    const exported = isRecord(own.exports) ? own.exports[subpath] : subpath === '.' && own.exports;
    const path = joinPath('.', typeof exported === 'string' ? exported : subpath);
    // The package's build may do no more than copy its configs.
    const places = [path, path.replace(/^(?:dist|lib|build)\//, 'src/')];
    return places.map((place) => existing(joinPath(dirname(own.file), place))).find(Boolean);
  }
}
