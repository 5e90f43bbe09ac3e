import type { PageFinding, PageSuggestion } from '../../src/html/data';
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
  // The steps of a series are one fix.
  const best = finding.suggestions.filter(({ step }, index) => index === 0 || step === index + 1);
  const others = finding.suggestions.slice(best.length);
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
    details.map((paragraph) => h('p', { class: 'prose' }, withCode(paragraph))),
    best.length > 0 && section('Fix', best.map(fixOf)),
    picture && h('div', { class: 'pictures' }, figureOf(picture, 'The cycle')),
    chainOf(finding),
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

function fixOf({ kind, message, command, moves = [], cuts = [], before, after }: PageSuggestion): HTMLElement {
  const fold = (title: string, list: Child): Child => h('details', {}, h('summary', {}, title), list);
  return h(
    'div',
    { class: 'fix' },
    h('p', { class: 'prose' }, h('span', { class: 'tag good' }, kind), ' ', withCode(message)),
    command && commandBox(command),
    before && h('div', { class: 'pictures' }, figureOf(before, 'Now'), after && figureOf(after, 'After the fix')),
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
  );
}

/** Advice puts code between backticks. */
function withCode(text: string): Child {
  return text.split(/`([^`\n]+)`/).map((part, index) => (index % 2 === 1 ? h('code', {}, part) : part));
}

function commandBox(command: string): HTMLElement {
  const code = h('code', {}, command);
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
