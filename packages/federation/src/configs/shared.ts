import {
  dirname,
  joinPath,
  type Location,
  type PackageManifest,
  packageNameOf,
  type Project,
  type SharedPackage,
  type Sources,
} from '@nx-strata/model';
import {
  type Evaluator,
  isTruthy,
  itemsOf,
  locateInJson,
  objectOf,
  optionsOf,
  primitive,
  textOf,
  type Value,
  valueAt,
} from '@nx-strata/source';
import { entriesIn } from './entries';
import { foldersFrom } from './exposes';
import type { Tool } from './tools';

const FIELDS = ['dependencies', 'peerDependencies', 'optionalDependencies', 'devDependencies'] as const;

interface Context {
  sources: Sources;
  project: Project;
  evaluator: Evaluator;
  tool?: Tool;
}

/** The shared packages whose range is known. The rest cannot be shown to conflict. */
export function sharedIn(options: Value, { sources, project, evaluator, tool }: Context): SharedPackage[] {
  const manifests = foldersFrom(project.root).flatMap(
    (folder) => sources.manifest(joinPath(folder, 'package.json')) ?? [],
  );
  const shared = new Map<string, SharedPackage[]>();
  const scope = textOf(valueAt(options, 'shareScope')) ?? 'default';
  const add = (name: string, config: Value | undefined, automatic: boolean, from = manifests): void => {
    const variants = (config ? optionsOf(config) : [undefined]).flatMap((variant): SharedPackage[] => {
      if (variant && (isTruthy(variant) === false || variant.type === 'unknown' || variant.type === 'call')) return [];
      const setting = (key: string): Value | undefined => valueAt(variant, key) ?? valueAt(variant, 'shareConfig', key);
      const key = `${textOf(setting('shareScope')) ?? scope}:${textOf(setting('shareKey')) ?? name}`;
      const flag = setting('singleton');
      const singleton = variant ? flag && isTruthy(flag) : automatic || undefined;
      const required = variant?.type === 'primitive' ? variant : setting('requiredVersion');
      const ranges = required && textOf(required) !== 'auto' && textOf(required) !== name ? optionsOf(required) : [];
      if (ranges.length > 0) {
        return ranges.map((one) => ({
          name,
          key,
          singleton,
          automatic,
          range: textOf(one) ?? '*',
          locate: () => one.at,
        }));
      }
      const declared = dependencyIn(from, packageNameOf(textOf(setting('packageName')) ?? name), sources);
      return declared ? [{ name, key, singleton, automatic, ...declared }] : [];
    });
    shared.set(name, variants);
  };
  const addAll = (config: Value | undefined, from: PackageManifest[]): void => {
    const owner = from.find(({ dependencies }) => dependencies);
    for (const name of Object.keys(owner?.dependencies ?? {})) add(name, config, true, from);
  };

  const option = valueAt(options, 'shared');
  const isNx = tool?.sharesAll === 'workspace';
  const workspace = manifests.filter(({ file }) => dirname(file) === '.');
  if (isNx && (!option || option.type === 'function')) addAll(undefined, workspace);
  if (tool?.sharesAll === 'project' && !option) addAll(undefined, manifests);
  if (isNx && option?.type === 'function') {
    // Nx passes each package with its default, and keeps the default unless something is returned.
    const { at } = option;
    for (const name of [...shared.keys()]) {
      const preset = objectOf([['singleton', primitive(true, at)]], at);
      const result = evaluator.call(option, [primitive(name, at), preset]);
      const keepsDefault = result === preset || (result.type === 'primitive' && result.value === undefined);
      if (!keepsDefault) add(name, result, true, workspace);
    }
  }

  const lists = [option, ...(isNx ? [valueAt(options, 'additionalShared')] : [])];
  for (let list; lists.length > 0;) {
    list = lists.shift();
    const { found, unread } = entriesIn(list, (item) => valueAt(item, 'libraryName'));
    for (const call of unread) {
      if (call.type !== 'call') continue;
      if (call.name === 'share') lists.push(call.args[0]);
      if (call.name !== 'shareAll') continue;
      addAll(call.args[0], manifests);
      lists.push(valueAt(call.args[1], 'overrides'));
    }
    for (const { key, value } of found) add(key, valueAt(value, 'sharedConfig') ?? value, false);
  }
  for (const skipped of itemsOf(valueAt(options, 'skip'))) shared.delete(textOf(skipped) ?? '');
  return [...shared.values()].flat();
}

function dependencyIn(
  manifests: PackageManifest[],
  name: string,
  sources: Sources,
): { range: string; locate(): Location } | undefined {
  for (const manifest of manifests) {
    const field = FIELDS.find((one) => typeof manifest[one]?.[name] === 'string');
    if (!field) continue;
    const { file } = manifest;
    return {
      range: manifest[field]![name]!,
      locate: () => locateInJson(file, sources.read(file) ?? '', [field, name]),
    };
  }
  return undefined;
}
