import { basename, dirname, type Microfrontend, type Sources, type UnreadFederation } from '@nx-strata/model';
import {
  entriesOf,
  Evaluator,
  isTruthy,
  optionsOf,
  type Place,
  textOf,
  textsOf,
  type Value,
  valueAt,
  workspacePathOf,
} from '@nx-strata/source';
import { isConfigName, isVendorPackage } from './candidates';
import { exposesIn, foldersFrom } from './exposes';
import { entryOf } from './import-maps';
import { remotesIn } from './remotes';
import { sharedIn } from './shared';
import { type Tool, TOOLS, wrapped } from './tools';

/** One set of federation options. A config has several when the environment chooses between them. */
export interface FoundOptions {
  options: Value;
  tool?: Tool;
}

export interface ConfigReading {
  path: string;
  evaluator: Evaluator;
  found: FoundOptions[];
  /** The bundler's own config objects. */
  configs: Value[];
}

export type Gap = { part: UnreadFederation['part']; at: Place };

export function readConfig(sources: Sources, path: string): ConfigReading {
  const evaluator = new Evaluator(sources, { isPackage: isVendorPackage });
  const configs = evaluator.configs(evaluator.exported(path));
  evaluator.explore(path);
  const found = new Map<Value, Tool | undefined>();
  const add = (options: Value | undefined, tool?: Tool): void => {
    for (const option of optionsOf(options)) {
      const isWrapped = option.type === 'call' && TOOLS.some((one) => one.optionsOf(option));
      if (isTruthy(option) !== false && !isWrapped && !found.has(option)) found.set(option, tool);
    }
  };
  for (const tool of TOOLS) for (const call of evaluator.calls) add(tool.optionsOf(call), tool);
  for (const config of configs) add(valueAt(config, 'moduleFederation', 'options'));
  const tool = TOOLS.find(({ configName }) => configName?.test(basename(path)));
  if (tool && found.size === 0) {
    // Other things are called mf.config.ts too, and a base config has only `shared`.
    const isSurely = /federation/i.test(basename(path));
    const keys = ['exposes', 'remotes', ...(isSurely ? ['name'] : [])];
    const hasKeys = (value: Value): boolean => keys.some((key) => valueAt(value, key));
    const byDefault = configs.filter((value) => hasKeys(value) || (isSurely && value.type !== 'object'));
    const named = (): Value[] =>
      entriesOf(evaluator.exported(path, '*'))
        .map(([, { value }]) => value)
        .filter(hasKeys);
    // Only Nx's wrapper shares everything, and a plain object in federation.config.js has no wrapper.
    for (const value of byDefault.length > 0 ? byDefault : named())
      add(value, tool.sharesAll === 'workspace' ? tool : undefined);
  }
  const isUnclaimed = found.size === 0 && isConfigName(path);
  for (const call of isUnclaimed ? evaluator.calls : []) add(wrapped.optionsOf(call));
  // Past the limit on work, the options may never have been reached.
  if (evaluator.exhausted && found.size === 0)
    add({ type: 'unknown', at: { file: path, line: 1, column: 1, start: 0, end: 0 } });
  return { path, evaluator, configs, found: [...found].map(([options, by]) => ({ options, tool: by })) };
}

/** Adds what a config says to its microfrontend, and returns what could not be read. */
export function applyConfig(one: Microfrontend, reading: ConfigReading, sources: Sources): Gap[] {
  const { path, evaluator, configs, found } = reading;
  const { project } = one;
  const gaps: Gap[] = [];
  const contexts = configs
    .flatMap((config) => ['context', 'root'].flatMap((key) => textsOf(valueAt(config, key))))
    .flatMap((folder) => workspacePathOf(folder, project.root) ?? []);
  const folders = [...new Set([...contexts, project.root, dirname(path), ...foldersFrom(project.root)])];
  for (const config of configs) {
    const ports = ['devServer', 'server', 'preview'].flatMap((key) => optionsOf(valueAt(config, key, 'port')));
    one.ports.push(...ports.flatMap((port) => (port.type === 'primitive' && Number(port.value)) || []));
  }
  one.configFiles.push(...evaluator.files);

  for (const { options, tool } of found) {
    if (tool?.wholeProjectAs) {
      const name = tool.wholeProjectAs(options);
      if (name) one.names.push(name);
      one.exposes.push({ key: '.', at: options.at, path: entryOf(sources, project, name ?? project.name) });
      continue;
    }
    const name = valueAt(options, 'name');
    const { exposes, unread: unreadExposes } = exposesIn(valueAt(options, 'exposes'), {
      sources,
      configFile: path,
      folders,
    });
    const { remotes, unread: unreadRemotes } = remotesIn(valueAt(options, 'remotes'), true);
    // Something unknown that is spread in may hold whatever is not written beside it.
    const hidden = options.type === 'object' ? options.unread[0] : options;
    const isHidden = (key: string): boolean => Boolean(hidden) && !valueAt(options, key);
    one.names.push(...textsOf(name).filter(Boolean));
    one.exposes.push(...exposes, ...(tool?.addedExposes?.(options, project, sources) ?? []));
    one.remotes.push(...remotes);
    one.shared.push(...sharedIn(options, { sources, project, evaluator, tool }));
    one.exposesKnown &&= unreadExposes.length === 0 && !isHidden('exposes');
    if (isHidden('exposes') && isHidden('remotes')) gaps.push({ part: 'options', at: hidden!.at });
    // Nobody loads a host, so its name is of no account.
    if (name && exposes.length > 0 && !optionsOf(name).some(textOf)) gaps.push({ part: 'name', at: name.at });
    if (unreadExposes[0]) gaps.push({ part: 'exposes', at: unreadExposes[0].at });
    if (unreadRemotes[0]) gaps.push({ part: 'remotes', at: unreadRemotes[0].at });
  }
  return gaps;
}
