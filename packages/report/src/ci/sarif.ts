import { type Finding, type Hop, type RuleName, RULES } from '@nx-strata/model';
import { version } from '../../../../package.json';
import { fingerprints } from '../fingerprints';
import type { ReportFormat } from '../formats';
import { endColumnOf, sourceLines } from '../source-lines';
import { hopText } from '../text/chain';
import { plainExplanation } from '../text/finding';
import { printable } from '../text/printable';
import { pathsInCheckout } from './checkout';

const SCHEMA = 'https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json';
/** GitHub shows no more of a flow than this. */
const MAX_STEPS = 1000;
const LEVELS = { error: 'error', warn: 'warning', off: 'none' };

/** SARIF 2.1.0, for code scanning. A chain or a cycle is a code flow, which viewers step through. */
export const sarif: ReportFormat = ({ findings }, workspace) => {
  const linesOf = sourceLines(workspace);
  const prints = fingerprints(findings, linesOf);
  const inCheckout = pathsInCheckout(workspace);
  const rules = Object.keys(RULES) as RuleName[];

  const place = ({ file, line, column }: Finding | Hop, endColumn?: number): object => ({
    artifactLocation: { uri: uriOf(inCheckout(file)), uriBaseId: '%SRCROOT%' },
    region: { startLine: line, startColumn: column, endColumn },
  });
  const step = (hop: Hop): object => ({
    location: { physicalLocation: place(hop), message: message([hopText(hop)]) },
  });
  const results = findings.map((finding, index) => ({
    ruleId: finding.rule,
    ruleIndex: rules.indexOf(finding.rule),
    level: LEVELS[finding.severity],
    message: message([printable(finding.message), ...plainExplanation(finding)]),
    locations: [{ physicalLocation: place(finding, endColumnOf(finding, linesOf)) }],
    partialFingerprints: { 'nxStrata/v1': prints[index] },
    ...(finding.path.length > 1 && {
      codeFlows: [{ threadFlows: [{ locations: finding.path.slice(0, MAX_STEPS).map(step) }] }],
    }),
    properties: { kind: finding.kind, projects: finding.projects },
  }));
  const run = {
    tool: { driver: { name: 'nx-strata', version, semanticVersion: version, rules: rules.map(descriptor) } },
    columnKind: 'utf16CodeUnits',
    results,
  };
  return `${JSON.stringify({ $schema: SCHEMA, version: '2.1.0', runs: [run] }, null, 2)}\n`;
};

function descriptor(rule: RuleName): object {
  const { summary, severity } = RULES[rule];
  return {
    id: rule,
    name: rule.replace(/(?:^|-)(\w)/g, (_, letter: string) => letter.toUpperCase()),
    shortDescription: { text: summary },
    fullDescription: { text: summary },
    help: { text: `${summary} To change how this is reported, set "${rule}" under "rules" in strata.json.` },
    defaultConfiguration: { level: LEVELS[severity] },
    properties: { tags: ['architecture', 'maintainability'] },
  };
}

/** In a message, `[text](target)` is a link and `{0}` a placeholder. */
function message(lines: string[]): { text: string } {
  return {
    text: lines
      .join('\n')
      .replace(/[\\[\]]/g, '\\$&')
      .replace(/[{}]/g, '$&$&'),
  };
}

function uriOf(path: string): string {
  return path
    .replace(/\p{Cs}/gu, '\ufffd')
    .split('/')
    .map(encodeURIComponent)
    .join('/');
}
