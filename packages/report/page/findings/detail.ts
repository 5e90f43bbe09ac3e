import type { Fix, PageFinding } from '../../src/html/data';
import { type Child, h, paged } from '../dom';
import { icon } from '../icons';
import { place, section } from '../pieces';
import { count, report } from '../report';
import { link } from '../state';
import { chainOf, codeFrame } from './chain';
import { figureOf } from './picture';

export function detailOf(finding: PageFinding): Child {
  const {
    rule,
    kind,
    severity,
    message,
    file,
    line,
    column,
    frame,
    details = [],
    picture,
    projects,
    members = [],
    entries,
  } = finding;
  const [best, ...others] = finding.fixes;
  const projectLink = (project: string): Child => link({ project }, {}, project);
  return [
    h(
      'p',
      { class: 'labels' },
      h('span', { class: `pill ${severity}` }, icon(severity), severity === 'error' ? 'Error' : 'Warning'),
      h('b', {}, rule),
      h('span', { class: 'tag' }, kind),
      h('span', { class: 'muted' }, report.rules[rule]),
    ),
    h('h2', {}, message),
    h('div', { class: `source ${severity}` }, h('p', {}, place(file, line, column)), frame && codeFrame(frame, line)),
    details.map((paragraph) => h('p', { class: 'prose' }, proseOf(paragraph))),
    best && section('Fix', fixOf(best)),
    chainOf(finding),
    picture && h('div', { class: 'pictures' }, figureOf(picture, 'The cycle')),
    others.length > 0 && section('Other fixes', others.map(fixOf)),
    entries.length > 0 &&
      section(
        rule === 'load-order' ? `From ${count(entries.length, 'entry point')}` : 'If loaded first',
        paged(entries, 8, (entry) => place(entry)),
      ),
    members.length > finding.path.length &&
      section(
        `All ${members.length} members`,
        paged(members, 12, (member) => place(member)),
      ),
    projects.length > 0 && section('Reported by', paged(projects, 20, projectLink, 'tags')),
  ];
}

function fixOf({ steps, before, after }: Fix): HTMLElement {
  const pictures =
    before && h('div', { class: 'pictures' }, figureOf(before, 'Now'), after && figureOf(after, 'After the fix'));
  return h('div', { class: 'fix' }, steps.map(stepOf), pictures);
}

function stepOf({ kind, message, command, moves = [], cuts = [] }: Fix['steps'][number]): Child {
  const fold = (title: string, list: Child): Child => h('details', {}, h('summary', {}, title), list);
  return [
    h('p', { class: 'prose' }, h('span', { class: 'tag good' }, kind), ' ', proseOf(message)),
    command && commandBox(command),
    moves.length > 0 &&
      fold(
        `What moves (${moves.length})`,
        paged(moves, 30, (move) => place(move)),
      ),
    cuts.length > 0 &&
      fold(
        'The imports that change',
        paged(cuts, 30, ({ file, line, target }) => [place(file, line), ' → ', place(target)]),
      ),
  ];
}

/** The lines after the first are a list of places when they are indented. */
function proseOf(text: string): Child {
  return text
    .split('\n')
    .map((line, index) =>
      h('span', { class: index === 0 ? undefined : line.startsWith(' ') ? 'item' : 'line' }, withCode(line.trim())),
    );
}

/** Advice puts code between backticks. */
function withCode(text: string): Child {
  return text.split(/`([^`\n]+)`/).map((part, index) => (index % 2 === 1 ? h('code', {}, part) : part));
}

function commandBox(command: string): HTMLElement {
  // A word at a time, or a line would break inside `--flag`.
  const code = h(
    'code',
    {},
    command.split(/(?<= )/).map((word) => h('span', {}, word)),
  );
  const copy = async (): Promise<void> => {
    getSelection()?.selectAllChildren(code);
    try {
      await navigator.clipboard.writeText(command);
      button.textContent = 'Copied';
    } catch {
      // A page served over plain HTTP has no clipboard API.
      button.textContent = document.execCommand('copy') ? 'Copied' : 'Press Ctrl+C';
    }
    setTimeout(() => (button.textContent = 'Copy'), 2000);
  };
  const button = h('button', { click: copy, 'aria-live': 'polite' }, 'Copy');
  return h('div', { class: 'command' }, code, button);
}
