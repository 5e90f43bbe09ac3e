import {
  basename,
  type Config,
  getOrAdd,
  type Graph,
  isRecord,
  type Microfrontend,
  type Project,
  type SourceFile,
  type UnreadFederation,
} from '@nx-strata/model';
import { dependsOnParameter, Evaluator, optionsOf, textsOf, type Value, valueAt } from '@nx-strata/source';
import { type Candidates, isConfigName } from './candidates';
import { applyDeclared } from './declared';
import { entryOf, importMapEntries } from './import-maps';
import { applyConfig, type ConfigReading, readConfig } from './read-config';
import { remotesIn } from './remotes';

const MANIFEST = /^(?:(?:module-)?federation|mfe?)[.-]manifest(?:[.-][\w.-]+)?\.json$/;

/** Collects the microfrontends from configs, manifests, import maps and strata.json. */
export class Discovery {
  readonly unread: UnreadFederation[] = [];
  /** The files that were read as configs, and so are no application code. */
  readonly configs = new Set<string>();
  readonly #byProject = new Map<Project, Microfrontend>();

  constructor(private readonly graph: Graph) {}

  get microfrontends(): Microfrontend[] {
    return this.graph.projects.flatMap((project) => this.#byProject.get(project) ?? []);
  }

  microfrontendOf(project: Project, configFile: string): Microfrontend {
    return getOrAdd(this.#byProject, project, () => ({
      project,
      name: project.name,
      names: [],
      configFile,
      configFiles: [],
      ports: portsOf(project),
      exposes: [],
      exposesKnown: true,
      remotes: [],
      shared: [],
      statedUses: [],
    }));
  }

  read({ bundlers, named, importMaps }: Candidates, config: Config): void {
    for (const file of bundlers) this.#readConfig(file);
    for (const file of named) {
      const owner = file.project && this.#byProject.get(file.project);
      // A base config at the root or in a library has been read through the apps that extend it.
      const readers = owner ? [owner] : file.project?.type === 'application' ? [] : this.microfrontends;
      if (!readers.some(({ configFiles }) => configFiles.includes(file.path))) this.#readConfig(file);
    }
    if (importMaps.length > 0) this.#readImportMaps(importMaps);
    applyDeclared(this.graph, config, this);
  }

  /** Adds the names in manifests, and leaves one of whatever the variants of a config repeat. */
  finish(): void {
    for (const path of this.graph.sources.paths) {
      if (!path.endsWith('.json') || !MANIFEST.test(basename(path))) continue;
      const owner = this.#byProject.get(this.graph.projectAt(path)!);
      const manifest = owner && new Evaluator(this.graph.sources).exported(path);
      // A container's own mf-manifest.json describes its build.
      if (manifest && !valueAt(manifest, 'metaData')) owner.remotes.push(...remotesIn(manifest, false).remotes);
    }
    for (const one of this.#byProject.values()) {
      one.names = [...new Set(one.names.length > 0 ? one.names : [one.project.name])];
      one.name = one.names[0]!;
      one.configFiles = [...new Set(one.configFiles)].sort();
      one.exposes = distinct(one.exposes, ({ key, path, missing }) => [key, path, missing]);
      one.remotes = distinct(one.remotes, ({ alias, name, urls, declared }) => [alias, name, urls, declared]);
      one.shared = distinct(one.shared, ({ key, range, singleton }) => [key, range, singleton]);
    }
  }

  #readConfig({ path, project }: SourceFile): void {
    const { graph } = this;
    const reading = readConfig(graph.sources, path);
    const isNamed = reading.found.some(({ options }) => textsOf(valueAt(options, 'name')).length > 0);
    if (reading.found.length === 0) return;
    // A function that builds configs, and that no config in the workspace calls, is no microfrontend.
    const isIdle = project?.type !== 'application' && isFactory(reading);
    if (isIdle || (!isNamed && !isConfigName(path))) return;
    this.configs.add(path);
    if (!project) {
      if (isNamed)
        this.unread.push({ ...reading.found[0]!.options.at, kind: 'config', part: 'project', consumers: [] });
      return;
    }
    const own = reading.found.find(({ options }) => graph.projectAt(options.at.file) === project);
    const one = this.microfrontendOf(project, own?.options.at.file ?? path);
    for (const { part, at } of applyConfig(one, reading, graph.sources)) {
      this.unread.push({ ...at, length: at.end - at.start, kind: 'config', part, consumers: [one] });
    }
  }

  #readImportMaps(paths: string[]): void {
    for (const { name, at, project } of importMapEntries(this.graph, paths)) {
      const one = this.microfrontendOf(project, at.file);
      one.names.push(name);
      one.configFiles.push(at.file);
      if (one.exposes.length === 0)
        one.exposes.push({ key: '.', at, path: entryOf(this.graph.sources, project, name) });
      const root = this.graph.projectAt(at.file);
      if (root && root.root !== '.') this.microfrontendOf(root, at.file);
    }
  }
}

function isFactory({ found }: ConfigReading): boolean {
  const takesParameter = (options: Value): boolean => {
    if (options.type !== 'object') return dependsOnParameter(options);
    const exposes = valueAt(options, 'exposes');
    const parts = [valueAt(options, 'name'), exposes?.type === 'object' ? undefined : exposes, ...options.unread];
    return parts.some(
      (part) => part && optionsOf(part).some(({ type }) => type === 'unknown') && dependsOnParameter(part),
    );
  };
  return found.every(({ options }) => takesParameter(options));
}

function distinct<Item>(items: Item[], identity: (item: Item) => unknown[]): Item[] {
  const seen = new Map<string, Item>();
  for (const item of items) getOrAdd(seen, JSON.stringify(identity(item)), () => item);
  return [...seen.values()];
}

/** From `port` options, and from `--port` in commands and scripts. */
function portsOf({ targets, manifest }: Project): number[] {
  const scripts = manifest?.['scripts'];
  const settings = JSON.stringify([targets, isRecord(scripts) ? scripts : {}]);
  return [...settings.matchAll(/(?:"port":"?|--port[ =]|\s-p )(\d+)/g)].map((match) => Number(match[1]));
}
