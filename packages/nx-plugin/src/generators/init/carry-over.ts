import {
  type AllowEntry,
  type ConfigFile,
  type DepConstraint,
  dirname,
  listOf,
  plural,
  type Sources,
  StrataError,
  stringsIn,
} from '@nx-strata/model';
import { LINT_RULES } from '@nx-strata/rules';
import { parseConfig } from '@nx-strata/workspace';
import { otherConfigs, ownSettingsIn, type Setting, settingsIn } from './eslint-settings';

/** A part of the new config, with what the user should know about it. */
export interface Proposal {
  config: ConfigFile;
  notes: string[];
}

/** It forbids nothing, and keeps a project whose own constraint was lost from counting as uncovered. */
const ANYTHING: DepConstraint = { sourceTag: '*', onlyDependOnLibsWithTags: ['*'] };

/** A cycle still breaks Nx's builds where the lint rule is off. */
const LINT_CHECKS = LINT_RULES.filter((rule) => rule !== 'project-cycle');

/** The config that checks what the workspace's `@nx/enforce-module-boundaries` does. */
export function carryOver(sources: Sources): Proposal {
  const settings = settingsIn(sources);
  const general = settings.filter(isGeneral);
  // ESLint keeps the earlier options when a later block gives only a severity.
  const main = general.findLast(({ options }) => options) ?? settings.find(({ options }) => options) ?? general.at(-1);
  const configs = otherConfigs(sources, settings);
  const exempt = configs.filter((file) => {
    const own = dirname(file) === '.' ? [] : ownSettingsIn(sources, file);
    return own.some(isGeneral) && own.every(isOff);
  });
  const others = configs.filter((file) => !exempt.includes(file));
  const unread = others.length > 0 ? [`The lint rule's settings in ${listOf(others, 4)} were not carried over.`] : [];
  if (!main) return { config: {}, notes: unread };
  const { severity } = general.includes(main) ? general.at(-1)! : main;
  if (isOff({ severity }))
    return { config: {}, notes: [`The lint rule is off in ${main.file}, so nothing was carried over.`, ...unread] };

  const { config, lost } = translate(main.options ?? {}, severity === 'warn' || severity === 1 ? 'warn' : 'error');
  const counts = `${plural(config.depConstraints?.length ?? 0, 'constraint')} and ${plural(config.allow?.length ?? 0, 'exception')}`;
  const narrower = settings.filter((setting) => setting !== main && !general.includes(setting));
  const notes = [
    `Carried over @nx/enforce-module-boundaries from ${main.file}, with ${counts}.`,
    ...(lost || main.partial
      ? [
          `Some of its options are not valid, or cannot be read without running ${main.file}. Compare the two, and copy the rest.`,
        ]
      : []),
    ...narrower.map(({ file, files }) => `Its separate setting for ${listOf(files)} in ${file} was not carried over.`),
    ...unread,
  ];
  const exemptions = exempt.map((file) => ({
    from: `${dirname(file)}/**`,
    to: '*',
    rules: LINT_CHECKS,
    reason: `The lint rule is off in ${file}`,
  }));
  return { config: exempt.length > 0 ? { ...config, allow: [...(config.allow ?? []), ...exemptions] } : config, notes };
}

function isOff({ severity }: Pick<Setting, 'severity'>): boolean {
  return severity === 'off' || severity === 0;
}

/** Whether a block covers ordinary source anywhere, and not just one folder or the tests. */
function isGeneral({ files }: Setting): boolean {
  return (
    files.length === 0 || files.some((glob) => /^(?:\*\*\/)?\*+(?:\.[^./]*)?$/.test(glob) && /[jt]|\*$/.test(glob))
  );
}

function translate(
  options: Record<string, unknown>,
  severity: 'warn' | 'error',
): { config: ConfigFile; lost: boolean } {
  let lost = false;
  const valid = (key: keyof ConfigFile, items: unknown): unknown[] => {
    const written: unknown[] = items === undefined ? [] : [items].flat();
    const kept = written.filter((item) => isValid({ [key]: [item] }));
    lost ||= kept.length < written.length;
    return kept;
  };
  const depConstraints = valid('depConstraints', options['depConstraints']) as DepConstraint[];
  if (lost) depConstraints.push(ANYTHING);
  const lists = {
    depConstraints,
    allow: [
      ...valid('allow', options['allow']),
      ...valid('allow', allowedCycles(options['ignoredCircularDependencies'])),
    ],
    buildTargets: valid('buildTargets', options['buildTargets']),
    checkDynamicDependenciesExceptions: valid(
      'checkDynamicDependenciesExceptions',
      options['checkDynamicDependenciesExceptions'],
    ),
  };
  const limitsPackages = depConstraints.some((one) => one.allowedExternalImports ?? one.bannedExternalImports);
  const rules: ConfigFile['rules'] = {
    ...(severity === 'warn' && { 'tag-constraint': severity, 'project-cycle': severity }),
    ...(severity === 'warn' && limitsPackages && { 'banned-package': severity }),
    'deep-import': severity,
    'app-import': severity,
    'eager-import': severity,
    ...(options['enforceBuildableLibDependency'] === true && { 'non-buildable-import': severity }),
    ...(options['banTransitiveDependencies'] === true && { 'undeclared-package': severity }),
    ...(options['allowCircularSelfDependency'] !== true && { 'self-import': severity }),
  };
  const config = {
    ...Object.fromEntries(Object.entries(lists).filter(([, list]) => list.length > 0)),
    ...(options['checkNestedExternalImports'] === true && { checkNestedExternalImports: true }),
    rules,
  };
  return { config, lost };
}

/** The lint rule ignores a cycle that has an edge between the pair, in either direction. */
function allowedCycles(pairs: unknown): AllowEntry[] {
  const reason = 'From ignoredCircularDependencies of the lint rule';
  return (Array.isArray(pairs) ? pairs : []).map(stringsIn).flatMap(([a, b]): AllowEntry[] => {
    if (a === undefined || b === undefined) return [];
    const entry = (from: string, to: string): AllowEntry => ({ from, to, rules: ['project-cycle'], reason });
    return a === b ? [entry(a, b)] : [entry(a, b), entry(b, a)];
  });
}

function isValid(config: object): boolean {
  // JSON would drop an option that could not be read, and leave a constraint that says less than it should.
  const text = JSON.stringify(config, (_, value: unknown) => value ?? null);
  try {
    parseConfig('', text);
    return true;
  } catch (error) {
    if (error instanceof StrataError) return false;
    throw error;
  }
}
