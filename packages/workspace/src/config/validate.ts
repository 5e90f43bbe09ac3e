import type * as JsonSchema from '@cfworker/json-schema';
import { type ConfigFile, didYouMean, isRecord, type LayerConfig } from '@nx-strata/model';
import { faultInPatterns } from './patterns';
import schema from './strata.schema.json';

type Path = (string | number)[];

/** The schema goes no deeper. */
const MAX_DEPTH = 6;

export interface ConfigFault {
  path: Path;
  message: string;
}

/** The first thing wrong with a config, as far as that shows without a workspace. */
export function faultInConfig(value: Record<string, unknown>): ConfigFault | undefined {
  return faultInKeys(value) ?? faultAgainstSchema(value) ?? faultInLayers(value) ?? faultInPatterns(value);
}

/** The validator spells each key as part of a URI, and throws for half of a surrogate pair. */
function faultInKeys(config: unknown): ConfigFault | undefined {
  const open: [unknown, Path][] = [[config, []]];
  for (const [value, at] of open) {
    for (const [key, inner] of typeof value === 'object' && value && at.length < MAX_DEPTH
      ? Object.entries(value)
      : []) {
      const path = [...at, Array.isArray(value) ? Number(key) : key];
      if (/\p{Surrogate}/u.test(key)) return { path, message: `The key ${JSON.stringify(key)} is not valid Unicode.` };
      open.push([inner, path]);
    }
  }
  return undefined;
}

function faultAgainstSchema(value: Record<string, unknown>): ConfigFault | undefined {
  const { Validator } = require('@cfworker/json-schema') as typeof JsonSchema;
  const { errors } = new Validator(structuredClone(schema) as JsonSchema.Schema, '7', false).validate(value);
  // A misspelt key explains a missing one better than the other way round.
  const faults = errors.flatMap((error) => explain(error, value) ?? []);
  return faults.find(({ message }) => message.startsWith('Unknown')) ?? faults[0];
}

/** Nothing for the errors that only say that something below them failed. */
function explain(error: JsonSchema.OutputUnit, config: unknown): ConfigFault | undefined {
  const path = segmentsOf(error.instanceLocation).map((key) => (/^\d+$/.test(key) ? Number(key) : key));
  const found = path.reduce((outer, key) => (outer as Record<string, unknown>)[key], config);
  const rule = schemaAt(segmentsOf(error.keywordLocation).slice(0, -1));
  const name = path
    .map((key) => (typeof key === 'number' ? `[${key}]` : `.${key}`))
    .join('')
    .slice(1);
  const fault = (message: string): ConfigFault => ({ path, message: `"${name}" ${message}` });

  switch (error.keyword) {
    case 'additionalProperties': {
      const valid = Object.keys(rule.properties ?? {}).filter((key) => key !== '$schema');
      const key = Object.keys(found as object).find((other) => !Object.hasOwn(rule.properties ?? {}, other));
      if (rule.additionalProperties !== false || key === undefined) return undefined;
      const what = path[0] !== 'rules' ? 'key' : path.length === 1 ? 'rule' : 'kind';
      const hint = didYouMean(key, valid) || ` It can be one of: ${valid.join(', ')}.`;
      return { path: [...path, key], message: `Unknown ${what} "${key}".${hint}` };
    }
    case 'required':
      // The branches of an `anyOf` are explained by its own message.
      if (error.keywordLocation.includes('/anyOf/')) return undefined;
      return fault(`needs "${rule.required?.find((key) => !(key in (found as object)))}".`);
    case 'type':
      return fault(
        `must be ${[rule.type]
          .flat()
          .map((type) => TYPES[type!] ?? type)
          .join(' or ')}, not ${describe(found)}.`,
      );
    case 'enum': {
      const choices = rule.enum!.map(String);
      return fault(
        `must be one of ${choices.join(', ')}, not ${describe(found)}.${didYouMean(String(found), choices)}`,
      );
    }
    case 'minimum':
      return fault(`must be at least ${rule.minimum}.`);
    case 'minItems':
    case 'minLength':
      return fault('must not be empty.');
    case 'anyOf':
    case 'not':
    case 'pattern':
      return fault(`${rule['errorMessage'] ?? 'is not valid.'}`);
    case '$ref':
    case 'allOf':
    case 'false':
    case 'if':
    case 'items':
    case 'properties':
      return undefined;
    default:
      return fault(`is not valid: ${error.error}`);
  }
}

const TYPES: Record<string, string> = {
  array: 'a list',
  boolean: 'true or false',
  integer: 'a whole number',
  object: 'an object',
  string: 'a string',
};

function describe(value: unknown): string {
  return Array.isArray(value) ? 'a list' : isRecord(value) ? 'an object' : JSON.stringify(value);
}

function segmentsOf(pointer: string): string[] {
  return pointer
    .split('/')
    .slice(1)
    .map((key) => decodeURIComponent(key).replaceAll('~1', '/').replaceAll('~0', '~'));
}

function schemaAt(segments: string[]): JsonSchema.Schema {
  let node: JsonSchema.Schema = schema as JsonSchema.Schema;
  for (const key of segments) node = key === '$ref' ? schemaAt(segmentsOf(node.$ref!)) : (node[key] ?? {});
  return node;
}

function faultInLayers({ layers = [], stacks = [] }: ConfigFile): ConfigFault | undefined {
  const twice = (list: { name: string }[], what: string, at: Path): ConfigFault | undefined => {
    const index = list.findIndex(({ name }, own) => list.findIndex((other) => other.name === name) < own);
    return index < 0
      ? undefined
      : { path: [...at, index, 'name'], message: `Two ${what} are named "${list[index]!.name}".` };
  };
  const isolatedWithin = (list: LayerConfig[], at: Path): ConfigFault | undefined => {
    const index = list.findIndex((layer) => layer.isolated);
    const message = '"isolated" is about imports between projects, which a stack with "within" does not judge.';
    return index < 0 ? undefined : { path: [...at, index, 'isolated'], message };
  };
  return [
    twice(layers, 'layers', ['layers']),
    twice(stacks, 'stacks', ['stacks']),
    ...stacks.flatMap((stack, index) => [
      twice(stack.layers, 'layers', ['stacks', index, 'layers']),
      stack.within && isolatedWithin(stack.layers, ['stacks', index, 'layers']),
    ]),
  ].find(Boolean);
}
