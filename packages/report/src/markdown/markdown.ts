import { type Finding, plural, type Workspace } from '@nx-strata/model';
import { cyclePictures } from '../architecture/cycle-picture';
import { isProjectCycle } from '../architecture/picture';
import { fixesOf } from '../fixes';
import type { ReportFormat } from '../formats';
import { isAboutWholeFile, sourceLines } from '../source-lines';
import { chainLines } from '../text/chain';
import { codeFrame } from '../text/code-frame';
import { labelledFixes, placeText } from '../text/finding';
import { byRule, scopeOf, verdictOf } from '../text/summary';
import { cycleDiagram } from './cycle-diagram';
import { code, codeBlock, paragraphs, prose } from './escape';

/** GitHub refuses a comment of more than 65,536 characters. */
const BUDGET = 60_000;
/** Per rule, how many findings are shown in full. The others get a line each. */
const FULL = { error: 10, warn: 3 };
const NOUNS = { error: 'error', warn: 'warning' };

/** A comment for a pull request. The first line lets a bot find its earlier comment and replace it. */
export const markdown: ReportFormat = ({ summary, findings }, workspace, { verbose = false }) => {
  const groups = (['error', 'warn'] as const).flatMap((severity) =>
    byRule(findings, severity).map(([rule, found]) => ({ severity, rule, found })),
  );
  const rows = groups.map(({ rule, severity, found }) => `| \`${rule}\` | ${NOUNS[severity]} | ${found.length} |`);
  const blocks = ['<!-- nx-strata -->', `## nx-strata: ${verdictOf(summary)}`, scopeOf(summary)];
  if (groups.length > 1) blocks.push(['| Rule | Severity | Findings |', '| --- | --- | ---: |', ...rows].join('\n'));

  const inFull = findingWriter(workspace);
  let room = verbose ? Infinity : BUDGET;
  for (const [index, { severity, rule, found }] of groups.entries()) {
    // Half of what is left at most, so that one long rule leaves room for the rest.
    let share = index === groups.length - 1 ? room : room / 2;
    const take = (text: string): boolean => {
      if (text.length + 2 > share) return false;
      share -= text.length + 2;
      room -= text.length + 2;
      return true;
    };
    const [full, listed]: [string[], string[]] = [[], []];
    for (const finding of found) {
      const isFull = listed.length === 0 && (verbose || isProjectCycle(finding) || full.length < FULL[severity]);
      const block = isFull ? inFull(finding) : undefined;
      const line = `- ${code(placeText(finding))} ${prose(finding.message)}`;
      if (block && take(block)) full.push(block);
      else if (take(line)) listed.push(line);
      else break;
    }
    const left = found.length - full.length - listed.length;
    if (left > 0) listed.push(`- … and ${left} more. Run \`nx-strata check --verbose\` to see all.`);
    const title = plural(found.length, `${rule} ${NOUNS[severity]}`);
    const body = [...full, listed.join('\n')].filter(Boolean).join('\n\n');
    blocks.push(
      severity === 'error'
        ? `### ${title}\n\n${body}`
        : `<details>\n<summary>${title}</summary>\n\n${body}\n\n</details>`,
    );
  }
  return `${blocks.join('\n\n')}\n`;
};

function findingWriter(workspace: Workspace): (finding: Finding) => string {
  const linesOf = sourceLines(workspace);
  const picturesOf = cyclePictures(workspace);
  return (finding) => {
    const frame = isAboutWholeFile(finding) ? [] : codeFrame(finding, linesOf(finding.file));
    const evidence = [...frame, ...chainLines(finding)];
    const picture = isProjectCycle(finding) && picturesOf(finding, fixesOf(finding.suggestions)[0]);
    const fixes = labelledFixes(finding.suggestions, false).flatMap(({ label, message, command }) => [
      `**${label}:** ${paragraphs(message.split('\n'))}`,
      command && codeBlock('sh', [command]),
    ]);
    const blocks = [
      `#### ${prose(finding.message)}`,
      code(placeText(finding)),
      evidence.length > 0 && codeBlock('text', evidence),
      picture && codeBlock('mermaid', cycleDiagram(picture.before)),
      paragraphs((finding.details ?? []).flatMap((paragraph) => paragraph.split('\n'))),
      ...fixes,
    ];
    return blocks.filter(Boolean).join('\n\n');
  };
}
