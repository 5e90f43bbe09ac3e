import type { Finding } from '@nx-strata/model';
import { stripVTControlCharacters } from 'node:util';
import { checked, CLEAN, FAULTY, manyProjects, ODD } from '../../tests/samples';
import { REPORT_FORMATS } from '../formats';
import { printable } from './printable';
import { wrap } from './wrap';

const faulty = checked(FAULTY);

/** The text for the sample's layer finding, changed. */
function textOf(changes: Partial<Finding>[], options = {}) {
  const base = faulty.report.findings.find(({ rule }) => rule === 'layer');
  const findings = changes.map((change) => ({ ...base, suggestions: [], ...change }));
  return REPORT_FORMATS.text({ ...faulty.report, findings }, faulty.workspace, { color: false, ...options });
}

describe('text', () => {
  it('is one line for a clean workspace', () => {
    expect(checked(CLEAN).render('text')).toBe('No problems. Checked 5 projects, 9 files and 8 imports.\n');
  });

  it('says what, where and by which chain, with errors last and then the summary', () => {
    const text = faulty.render('text');
    expect(text.match(/^(?:error|warn ) +\S+/gm)).toEqual([
      'warn   unresolved',
      'error  layer',
      'error  project-cycle',
    ]);
    expect(text).toContain(
      [
        'error  project-cycle  orders and users depend on each other',
        '  libs/orders/src/order.ts:2:1',
        "  > 2 | import { user, wallet } from '@acme/users';",
        '      | ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^',
        '  The cycle:',
        '    libs/orders/src/order.ts:2 → libs/users/src/index.ts  (orders → users)',
        '    libs/users/src/wallet.ts:1 → libs/orders/src/index.ts  (users → orders)',
        '  Fix: ',
      ].join('\n'),
    );
    expect(text).toMatch(/\n2 errors \(1 layer, 1 project-cycle\), 1 warning \(1 unresolved\)\. Checked .*\n$/);
  });

  it('names each file of an unbroken chain once', () => {
    const text = checked({ 'a.ts': "import './b';", 'b.ts': "\nimport './a';" }).render('text');
    expect(text).toContain('  The cycle:\n      a.ts:1\n    → b.ts:2\n    → a.ts\n');
  });

  it('summarises a huge cycle, unless asked for all', () => {
    const { render } = checked(manyProjects(60, (index) => [(index + 1) % 60]));
    expect(render('text')).toContain('… 52 more steps');
    expect(render('text').split('\n').length).toBeLessThan(30);
    expect(render('text', { verbose: true }).match(/index\.ts:1 {2}\(p\d+ → /g)).toHaveLength(60);
  });

  it('lists every error, but only some of many warnings', () => {
    const many = (severity) => [...Array(40).keys()].map((index) => ({ severity, message: `Number ${index}` }));
    expect(textOf(many('error')).match(/Number \d+/g)).toHaveLength(40);
    expect(textOf(many('error'))).toContain('30 more errors. Pass --verbose');
    expect(textOf(many('warn')).match(/Number \d+/g)).toHaveLength(10);
    expect(textOf(many('warn'))).toContain('… and 30 more');
    expect(textOf(many('warn'), { verbose: true }).match(/^warn/gm)).toHaveLength(40);
  });

  it('shows different findings in full before repeats, and a shared note once', () => {
    const messages = ['Same', 'Same', 'Same', 'Same', 'Other'];
    const text = textOf(messages.map((message) => ({ severity: 'warn', message, details: ['Own.', 'Note.'] })));
    expect(text.match(/(?<=^warn +layer +)[A-Z]\w+/gm)).toEqual(['Same', 'Other', 'Same']);
    expect(text.match(/Own\.|Note\./g)).toEqual(['Own.', 'Note.', 'Own.', 'Own.']);
  });

  it('gives a series of steps whole, and one alternative', () => {
    const suggestions = [1, 2, 3, undefined, undefined].map(
      (step) => ({ kind: 'move-file', message: 'x', step }) as never,
    );
    expect(textOf([{ suggestions }]).match(/\w+(?=: x)/g)).toEqual(['Fix', 'Then', 'Then', 'Or']);
  });

  it('wraps advice to the terminal, and never a command', () => {
    const [message, command] = ['word '.repeat(20).trim(), `nx g ${'--flag '.repeat(20).trim()}`];
    const text = textOf([{ suggestions: [{ kind: 'move-file', message, command }] }], { width: 62 });
    expect(text).toContain(`  Fix: ${'word '.repeat(11).trim()}\n    ${'word '.repeat(9).trim()}\n    ${command}\n`);
    expect(wrap(`a ${'x'.repeat(70)} b`, 60)).toEqual(['a', 'x'.repeat(70), 'b']);
  });

  it('holds back a command that would fill the screen', () => {
    const suggestions = [{ kind: 'move-file' as const, message: 'x', command: `nx g ${'a,'.repeat(600)}` }];
    expect(textOf([{ suggestions }])).not.toContain('nx g');
    expect(textOf([{ suggestions }], { verbose: true })).toContain(suggestions[0].command);
  });

  it('shows what an import of several lines imports', () => {
    const text = checked({ 'a.ts': "import {\r\n  b,\r\n  c,\r\n} from './gone';\r\n" }).render('text');
    expect(text).toContain("> 1 | import { … } from './gone';\n      | ^^^^^^^^^^^^^^^^^^^^^^^^^^^\n");
  });

  it('differs with colour only by colour', () => {
    expect(faulty.render('text', { color: true })).toContain('\x1b[31m');
    expect(stripVTControlCharacters(faulty.render('text', { color: true }))).toBe(faulty.render('text'));
  });

  it('shows a minified line around the place', () => {
    const text = checked({ 'a.js': `${'f();'.repeat(500)}import('./gone');${'g();'.repeat(500)}` }).render('text');
    const [, code, marks] = /\n(.*import.*…)\n(.*)\n/.exec(text);
    expect(code.length).toBeLessThan(130);
    expect(code.slice(marks.indexOf('^'), marks.length)).toBe("import('./gone')");
  });

  it('lets no name or code control the terminal or a CI runner', () => {
    expect(checked(ODD).render('text')).not.toMatch(/[^\P{Cc}\n]|##\[|^\s*::/mu);
    expect(printable('a\u202eb\r\ud800 😀 c::d')).toBe('a\ufffdb\ufffd\ufffd 😀 c::d');
  });
});

it.each(['text', 'json', 'junit'])('%s needs no graph, which a warm check does not build', (format) => {
  const { report, workspace, render } = faulty;
  const warm = Object.create(workspace, {
    graph: { value: undefined },
    read: { value: (path) => workspace.read(path) },
  });
  expect(REPORT_FORMATS[format](report, warm, { color: false })).toBe(render(format));
});

describe('json', () => {
  it('is the report, with names as they are', () => {
    const { render, report } = checked(ODD);
    expect(JSON.parse(render('json'))).toEqual(report);
    expect(JSON.parse(faulty.render('json'))).toMatchObject({
      version: 1,
      summary: { projects: 5, files: 10, errors: 2, warnings: 1 },
      findings: [
        { rule: 'unresolved', severity: 'warn' },
        { rule: 'layer', line: 2 },
        { members: ['orders', 'users'] },
      ],
    });
  });
});
