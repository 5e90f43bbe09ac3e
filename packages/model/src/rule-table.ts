import type { ConfigFile } from './config';

export type Severity = 'off' | 'warn' | 'error';

interface RuleInfo {
  summary: string;
  /** The default for the kinds that `defaults` does not name. */
  severity: Severity;
  kinds: readonly string[];
  defaults?: Readonly<Record<string, Severity>>;
}

const IMPORT_KINDS = ['runtime', 'lazy', 'worker', 'type', 'test'];
const LADDER = ['runtime', 'lazy', 'type', 'test'];

const table = {
  layer: {
    summary: 'A lower layer imports an upper one, or isolated siblings import each other.',
    severity: 'error',
    kinds: IMPORT_KINDS,
    defaults: { test: 'off' },
  },
  'banned-package': {
    summary: 'A file imports a package that its layer or a tag constraint forbids.',
    severity: 'error',
    // Tests are exempt from layers and not from `depConstraints`, so each has a kind for them.
    kinds: [...IMPORT_KINDS, 'constraint-test'],
    defaults: { test: 'off' },
  },
  unlayered: { summary: 'No layer covers a file.', severity: 'off', kinds: ['file'] },
  'tag-constraint': {
    summary: 'An import between projects breaks depConstraints.',
    severity: 'error',
    kinds: IMPORT_KINDS,
  },
  'deep-import': {
    summary: "An import reaches into another project past that project's public entry points.",
    severity: 'warn',
    kinds: [...IMPORT_KINDS, 'outside'],
    defaults: { outside: 'off' },
  },
  'app-import': {
    summary: 'A project imports an application or an e2e project.',
    severity: 'off',
    kinds: ['application', 'e2e'],
  },
  'non-buildable-import': {
    summary: 'A buildable library imports a library that has no build target.',
    severity: 'off',
    kinds: IMPORT_KINDS,
  },
  'eager-import': {
    summary: 'A project imports statically a library that it also loads lazily.',
    severity: 'off',
    kinds: ['runtime', 'type', 'test'],
    defaults: { type: 'off', test: 'off' },
  },
  'undeclared-package': {
    summary: 'A project imports a package that no package.json above it lists.',
    severity: 'off',
    kinds: IMPORT_KINDS,
  },
  'self-import': {
    summary: 'A project imports itself by its public name.',
    severity: 'off',
    kinds: IMPORT_KINDS,
  },
  'project-cycle': {
    summary: 'Projects depend on each other.',
    severity: 'error',
    kinds: [...LADDER, 'declared'],
  },
  'file-cycle': {
    summary: 'Files import each other.',
    severity: 'warn',
    kinds: [...LADDER, 'in-layer', 'oversized'],
    defaults: { oversized: 'error', 'in-layer': 'off', lazy: 'off', type: 'off', test: 'off' },
  },
  'worker-cycle': { summary: 'A worker imports the file that starts it.', severity: 'warn', kinds: ['worker'] },
  'federation-cycle': {
    summary: 'Microfrontends depend on each other.',
    severity: 'error',
    kinds: ['deadlock', ...LADDER, 'declared'],
    defaults: { declared: 'warn' },
  },
  'federation-import': {
    summary: "A file imports another microfrontend's source, past its exposes.",
    severity: 'error',
    kinds: IMPORT_KINDS,
  },
  'federation-expose': {
    summary: 'A module that its remote does not expose is used, or an expose has no file.',
    severity: 'error',
    kinds: ['not-exposed', 'no-file'],
  },
  'federation-shared': {
    summary: 'Connected microfrontends ask for versions of a shared package that cannot meet.',
    severity: 'warn',
    kinds: ['singleton', 'range'],
    defaults: { singleton: 'error' },
  },
  'federation-unknown': {
    summary: 'A federation config or a loader call could not be read without running it.',
    severity: 'warn',
    kinds: ['config', 'call'],
  },
  'load-order': {
    summary: 'A value is used before it is initialised when an entry point loads.',
    severity: 'error',
    kinds: ['throws', 'undefined', 'recursion', 'metadata'],
    defaults: { metadata: 'warn' },
  },
  'load-order-risk': {
    summary: 'A value would be used before it is initialised if another file were loaded first.',
    severity: 'warn',
    kinds: ['throws', 'undefined', 'recursion', 'metadata'],
  },
  'bundler-entry': {
    summary: "A webpack entry's dependOn is circular, unknown, or set beside runtime.",
    severity: 'error',
    kinds: ['cycle', 'unknown', 'runtime'],
  },
  'hidden-dependency': {
    summary: "An import between projects is missing from Nx's graph.",
    severity: 'warn',
    kinds: ['import', 'no-analysis'],
  },
  unresolved: {
    summary: 'An import of workspace code leads nowhere.',
    severity: 'warn',
    kinds: ['missing', 'case', 'extends'],
  },
  syntax: {
    summary: 'A file could not be read or parsed.',
    severity: 'error',
    kinds: ['parse', 'unreadable', 'limit', 'config'],
  },
  'stale-exception': {
    summary: 'A baseline entry, an ignore comment or an allow entry excuses nothing.',
    severity: 'error',
    kinds: ['baseline', 'comment', 'allow', 'no-reason'],
    defaults: { 'no-reason': 'warn' },
  },
} satisfies Record<string, RuleInfo>;

export type RuleName = keyof typeof table;

export const RULES: Readonly<Record<RuleName, RuleInfo>> = table;

export function isRuleName(name: string): name is RuleName {
  return Object.hasOwn(RULES, name);
}

/**
 * A setting for a whole rule leaves alone the kinds that are opt-in: `"file-cycle": "error"` makes
 * the reported cycles fail, and does not start reporting every cycle of types.
 */
export function severityOf(config: ConfigFile, rule: RuleName, kind: string): Severity {
  const { severity, defaults } = RULES[rule];
  const setting = config.rules?.[rule];
  const byKind = typeof setting === 'string' ? { default: setting } : (setting ?? {});
  if (byKind[kind]) return byKind[kind];
  if (defaults?.[kind] === 'off') return 'off';
  return byKind['default'] ?? defaults?.[kind] ?? severity;
}

export function isEnabled(config: ConfigFile, rule: RuleName): boolean {
  return RULES[rule].kinds.some((kind) => severityOf(config, rule, kind) !== 'off');
}

const DOWNSTREAM_RULES = new Set<RuleName>([
  'layer',
  'banned-package',
  'unlayered',
  'tag-constraint',
  'deep-import',
  'app-import',
  'non-buildable-import',
  'eager-import',
  'undeclared-package',
  'self-import',
  'project-cycle',
  'file-cycle',
  'worker-cycle',
  'unresolved',
  'syntax',
]);

/** Whether a rule's finding follows from its file and from what that file imports, directly or not. */
export function isDownstreamRule(rule: RuleName): boolean {
  return DOWNSTREAM_RULES.has(rule);
}
