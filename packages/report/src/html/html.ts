import { isEnabled, once, type RuleName, RULES } from '@nx-strata/model';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { ReportFormat } from '../formats';
import { escapeMarkup } from '../markup';
import { printable } from '../text/printable';
import { errorsFirst, plainSummary, verdictOf } from '../text/summary';
import type { PageData } from './data';
import { pageFindings } from './findings';
import { viewsOf } from './views';

/** The build puts the page beside this module. */
const assets = once(() => {
  const [script, styles] = ['page.js', 'page.css'].map((name) => readFileSync(join(__dirname, name), 'utf8'));
  return { script, styles, hash: createHash('sha256').update(script!).digest('base64') };
});

/** One file that needs nothing else. Its policy lets it load nothing, and run no script but its own. */
export const html: ReportFormat = (report, workspace) => {
  const { graph, config } = workspace;
  const findings = errorsFirst(report.findings);
  const rules = (Object.keys(RULES) as RuleName[]).filter((rule) => isEnabled(config, rule));
  const packageName = graph.sources.manifest('package.json')?.name;
  const data: PageData = {
    name: typeof packageName === 'string' && packageName ? packageName : basename(graph.root),
    summary: report.summary,
    rules: Object.fromEntries(rules.map((rule) => [rule, RULES[rule].summary])),
    findings: pageFindings(findings, workspace),
    ...viewsOf(workspace, findings),
  };
  const { script, styles, hash } = assets();
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-${hash}'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeMarkup(`${data.name}: ${verdictOf(report.summary)}`)} · nx-strata</title>
<link rel="icon" href="data:,">
<style>${styles}</style>
</head>
<body>
<div id="app"><p class="fallback">${escapeMarkup(plainSummary(report))} The report itself needs JavaScript. If your CI server blocks scripts, download this file and open it.</p></div>
<script type="application/json" id="data">${embedded(data)}</script>
<script>${script}</script>
</body>
</html>
`;
};

/** JSON that cannot end its element. Advice may run to several lines, which the page keeps. */
function embedded(data: PageData): string {
  const clean = (_: string, value: unknown): unknown =>
    typeof value === 'string' ? value.replace(/[^\n\t]+/g, printable) : value;
  return JSON.stringify(data, clean).replaceAll('<', '\\u003c');
}
