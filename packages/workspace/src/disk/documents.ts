import {
  dirname,
  isRecord,
  joinPath,
  type Location,
  memoize,
  type PackageManifest,
  type Problem,
} from '@nx-strata/model';
import { locateInJson, parseJson } from '@nx-strata/source';
import type { Inputs } from './inputs';

const STRING_FIELDS = ['name', 'version', 'type', 'source', 'main', 'module', 'types', 'typings'];

export const DEPENDENCY_FIELDS = [
  'dependencies',
  'devDependencies',
  'peerDependencies',
  'optionalDependencies',
] as const;

/** The workspace's JSON files, each read once. A broken one is reported, and used as far as it goes. */
export class Documents {
  constructor(
    private readonly inputs: Inputs,
    private readonly listed: ReadonlySet<string>,
    readonly report: (problem: Problem) => void,
  ) {}

  text(path: string): string | undefined {
    const text = this.inputs.text(path);
    return typeof text === 'string' ? text : undefined;
  }

  /** Undefined for a file that does not exist. It need not be listed. */
  readonly json = memoize((file: string): Record<string, unknown> | undefined => {
    const text = this.inputs.text(file);
    if (typeof text !== 'string') {
      if (this.listed.has(file)) this.report({ file, line: 1, column: 1, kind: text.kind, message: text.message });
      return undefined;
    }
    const { value = {}, error } = parseJson(text);
    if (error) this.report({ file, ...error, kind: 'config', message: `This is not valid JSON: ${error.message}` });
    else if (!isRecord(value))
      this.report({ file, line: 1, column: 1, kind: 'config', message: 'This is not a JSON object' });
    return isRecord(value) ? value : {};
  });

  has(path: string): boolean {
    return this.listed.has(path);
  }

  listedJson(path: string): Record<string, unknown> | undefined {
    return this.listed.has(path) ? this.json(path) : undefined;
  }

  locate(file: string, path: readonly (string | number)[]): Location {
    return locateInJson(file, this.text(file) ?? '', path);
  }

  /** The package.json in exactly this folder, with any field of the wrong type dropped. */
  readonly manifestIn = memoize((folder: string): PackageManifest | undefined => {
    const file = joinPath(folder, 'package.json');
    const json = this.listedJson(file);
    if (!json) return undefined;
    const manifest: PackageManifest = { ...json, file };
    for (const field of STRING_FIELDS) if (typeof json[field] !== 'string') delete manifest[field];
    for (const field of DEPENDENCY_FIELDS) {
      const ranges = json[field];
      if (!isRecord(ranges) || Object.values(ranges).some((range) => typeof range !== 'string')) delete manifest[field];
    }
    return manifest;
  });

  /** The package.json in this folder or the nearest above. */
  readonly manifestAbove: (folder: string) => PackageManifest | undefined = memoize(
    (folder) => this.manifestIn(folder) ?? (folder === '.' ? undefined : this.manifestAbove(dirname(folder))),
  );
}

/** The range that a package.json asks of a dependency. */
export function rangeOf(manifest: PackageManifest | undefined, name: string): string | undefined {
  const field = DEPENDENCY_FIELDS.find((key) => manifest?.[key] && Object.hasOwn(manifest[key], name));
  return field && manifest?.[field]?.[name];
}
