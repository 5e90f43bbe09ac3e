import type { Evidence, PageFinding, View, ViewEdge } from '../src/html/data';
import { type Child, h, paged } from './dom';
import { icon } from './icons';
import { allClear, findingLink, place, section, severityBadge } from './pieces';
import { addTo, byGravity, count, faultsOf, faultText, report, shortNames, toneOf, weightText } from './report';
import { selectEdge, type Selection, selectNode } from './selection';
import { link, NO_FILTERS, NOTHING_SELECTED } from './state';

export function panelFor(view: View, selection: Selection): Child {
  if (!selection) return summaryPanel(view);
  const back = link(NOTHING_SELECTED, { class: 'back' }, icon('chevron'), 'Summary');
  if ('node' in selection) return [back, nodePanel(view, selection.node)];
  const { from, to, edges } = selection;
  if (edges.length === 1) return [back, edgePanel(view, edges[0]!)];
  return [
    back,
    h('h2', {}, `${from} → ${to}`),
    edgeList(view, count(edges.length, 'dependency', 'dependencies'), edges),
  ];
}

function summaryPanel(view: View): Child {
  const { findings } = report;
  const faults = faultsOf(view);
  const groups = new Map<string, PageFinding[]>();
  for (const finding of findings) addTo(groups, `${finding.rule} ${finding.severity}`, finding);
  const ruleRow = (found: PageFinding[]): Child => {
    const { rule, severity } = found[0]!;
    return link(
      { ...NO_FILTERS, view: 'findings', rule, severity, finding: undefined },
      { class: 'row' },
      severityBadge(severity),
      h('span', { class: 'grow' }, rule, h('small', {}, report.rules[rule])),
      h('b', {}, found.length.toLocaleString('en')),
    );
  };
  const figure = (value: string, label: string): Child => h('div', {}, h('b', {}, value), label);
  return [
    findings.length === 0 && allClear(),
    h(
      'div',
      { class: 'figures' },
      view.layered
        ? figure(String(view.bands.filter(({ declared }) => declared).length), 'layers')
        : figure(String(view.bands.length), 'levels'),
      figure(view.edges.length.toLocaleString('en'), 'dependencies'),
      figure(faults.length.toLocaleString('en'), 'at fault'),
    ),
    findings.length > 0 && section('Findings by rule', paged([...groups.values()], 30, ruleRow)),
    edgeList(view, 'Dependencies at fault', faults),
    !view.layered &&
      h(
        'p',
        { class: 'note' },
        'No layers are declared across projects, so each lies one level above the deepest that it depends on.',
      ),
  ];
}

function nodePanel(view: View, index: number): Child {
  const { id, project, files, band, microfrontend, findings } = view.nodes[index]!;
  const { name, declared, reason } = view.bands[band]!;
  const facts = [project?.type, microfrontend && 'microfrontend', declared && `layer ${name}`, count(files, 'file')];
  const [uses, usedBy] = [view.edges.filter(({ from }) => from === index), view.edges.filter(({ to }) => to === index)];
  return [
    h('h2', {}, id),
    project && h('p', {}, place(project.root)),
    h('p', { class: 'muted' }, facts.filter(Boolean).join(' · ')),
    !!project?.tags.length &&
      h(
        'ul',
        { class: 'tags' },
        project.tags.map((tag) => h('li', {}, tag)),
      ),
    reason && h('p', { class: 'note' }, reason),
    findings.length > 0 && section(count(findings.length, 'finding'), paged(findings, 3, findingLink)),
    edgeList(view, `Depends on ${uses.length}`, uses, 'to'),
    edgeList(view, `Used by ${usedBy.length}`, usedBy, 'from'),
  ];
}

function edgePanel(view: View, edge: ViewEdge): Child {
  const { fault, cyclic, findings, evidence, declared, imports } = edge;
  const [from, to] = [view.nodes[edge.from]!, view.nodes[edge.to]!];
  const [lower, upper] = [view.bands[from.band]!.name, view.bands[to.band]!.name];
  const verdicts = [
    fault === 'upward' && `It points up, from layer ${lower} to layer ${upper}.`,
    fault === 'isolated' && `The projects in layer ${lower} are isolated from each other.`,
    fault === 'cycle' ? 'It closes a cycle.' : cyclic && 'It lies on a cycle.',
    fault &&
      findings.length === 0 &&
      'This report has no finding for it: it is excused, switched off or another project’s.',
  ].filter(Boolean);
  const end = (node: number): Child => link(selectNode(view, node), {}, view.nodes[node]!.id);
  const importRow = ([file, line, specifier, kind]: Evidence): Child => [
    place(report.strings[file]!, line),
    h('small', {}, h('code', {}, report.strings[specifier]), kind && h('span', { class: 'tag' }, kind)),
  ];
  return [
    h('h2', {}, end(edge.from), ' → ', end(edge.to)),
    h('p', { class: 'muted' }, weightText(edge)),
    verdicts.length > 0 && h('p', { class: `note ${toneOf(findings)}` }, verdicts.join(' ')),
    findings.length > 0 && section(count(findings.length, 'finding'), paged(findings, 3, findingLink)),
    imports > 0 &&
      section(
        evidence.length < imports ? `The first ${evidence.length} imports` : 'Imports',
        paged(evidence, 100, importRow, 'evidence'),
      ),
    declared.length > 0 &&
      section(
        'Declared in',
        paged(declared, 20, ({ file, line, note }) => [place(file, line), h('small', {}, note)], 'evidence'),
      ),
  ];
}

/** Faults first, then the heaviest. With `end`, each edge is named by that end alone. */
function edgeList(view: View, title: string, edges: ViewEdge[], end?: 'from' | 'to'): Child {
  const { labels } = shortNames(view);
  const nameOf = (node: number): string => view.nodes[node]!.id.replace(view.nodes[node]!.name, () => labels[node]!);
  const row = (edge: ViewEdge): Child =>
    link(
      selectEdge(view, edge),
      { class: 'row' },
      edge.fault && h('i', { class: `badge ${toneOf(edge.findings)}` }, icon(edge.fault)),
      h(
        'span',
        { class: 'grow' },
        end ? nameOf(edge[end]) : `${nameOf(edge.from)} → ${nameOf(edge.to)}`,
        h('small', {}, [faultText(edge), weightText(edge)].filter(Boolean).join(' · ')),
      ),
    );
  return edges.length > 0 && section(title, paged(edges.toSorted(byGravity), 25, row));
}
