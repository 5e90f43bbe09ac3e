import { type Config, type ConfigFile, isRecord, StrataError } from '@nx-strata/model';
import { locateInJson, parseJson, repeatedKey } from '@nx-strata/source';
import { resolve } from 'node:path';
import { readText } from '../disk/read';
import { toWorkspacePath } from '../disk/workspace-path';
import { faultInConfig } from './validate';

export const CONFIG_FILE = 'strata.json';

/** Reads the config at `path`, which must exist, or else the optional one at the root. */
export function loadConfig(root: string, path?: string): Config {
  const absolute = resolve(root, path ?? CONFIG_FILE);
  const file = toWorkspacePath(root, absolute);
  const text = readText(absolute);
  if (typeof text === 'string') return parseConfig(file, text);
  if (text.missing && path === undefined) return { file, exists: false, locate: () => ({ file, line: 1, column: 1 }) };
  throw new StrataError(`${file}: ${text.message}.`);
}

export function parseConfig(file: string, text: string): Config {
  // A failed write leaves an empty file, which must not pass for a config with no layers.
  if (text.trim() === '')
    throw new StrataError('This file is empty. Write {} in it for the defaults.', { file, line: 1, column: 1 });
  const { value = {}, error } = parseJson(text);
  if (error) throw new StrataError(`This is not valid JSON: ${error.message}.`, { file, ...error });
  const repeated = repeatedKey(text);
  if (repeated) throw new StrataError(`"${repeated.key}" is given twice. Merge the two.`, { file, ...repeated });
  const locate: Config['locate'] = (at) => locateInJson(file, text, at);
  if (!isRecord(value)) throw new StrataError('The config must be an object.', locate([]));
  const fault = faultInConfig(value);
  if (fault) throw new StrataError(fault.message, locate(fault.path));
  return { ...(value as ConfigFile), file, exists: true, locate };
}
