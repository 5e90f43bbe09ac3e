import { checked, CLEAN, FAULTY, manyProjects, ODD } from '../../tests/samples';
import { code, codeBlock, prose } from './escape';

describe('markdown', () => {
  it('is short for a clean workspace', () => {
    expect(checked(CLEAN).render('markdown')).toBe(
      '<!-- nx-strata -->\n\n## nx-strata: No problems\n\nChecked 5 projects, 9 files and 8 imports.\n',
    );
  });

  it('shows errors open and warnings folded, with a picture of each project cycle and its cut', () => {
    const text = checked(FAULTY).render('markdown');
    expect(text).toContain('## nx-strata: 2 errors, 1 warning');
    expect(text).toContain('### 1 layer error\n\n#### money in layer "util" imports tax');
    expect(text).toContain('<details>\n<summary>1 unresolved warning</summary>');
    expect(/```mermaid\n([^`]*)\n```/.exec(text)[1].split('\n')).toEqual([
      'flowchart LR',
      '  n0["orders"]',
      '  n1["users"]',
      '  n0 -->|"2 imports"| n1',
      '  n1 ==>|"cut"| n0',
      '  linkStyle 1 stroke:#d1242f',
    ]);
    expect(text).toMatch(/\*\*Fix:\*\* .*\n\n(?:.*\n\n)*```sh\nnx g nx-strata:/);
  });

  it('fits in a comment, with something of every rule, and says what it left out', () => {
    const files = { ...FAULTY, 'libs/money/src/all.ts': "import '@acme/tax';\n".repeat(1500) };
    const { render } = checked(files);
    const text = render('markdown');
    expect(text.length).toBeLessThan(65_536);
    const shown = text.match(/^(?:#### |- `\S+` )money in layer/gm).length;
    expect(text).toContain(`… and ${1501 - shown} more.`);
    expect(text).toContain('```mermaid');
    expect(render('markdown', { verbose: true }).match(/^#### money in layer/gm)).toHaveLength(1501);
  });

  it('draws one cycle of a large tangle', () => {
    const tangle = manyProjects(40, (index) => [(index + 1) % 40, (index + 39) % 40]);
    const diagram = /```mermaid\n([^`]*)```/.exec(checked(tangle).render('markdown'))[1];
    expect(diagram.match(/[-=]>/g).length).toBeLessThanOrEqual(30);
  });

  it('has names and code only inside code', () => {
    const text = checked(ODD).render('markdown').replace('<!-- nx-strata -->', '');
    const outside = text.replace(/^(`{3,})\w+\n[^]*?\n\1$/gm, '').replace(/(`+)(?!`).*?(?<!`)\1(?!`)/g, '');
    expect(outside.replace(/^#+ |\*\*\w+:\*\*/gm, '')).not.toMatch(/[<>@#*[\]`&\\]/);
  });
});

describe('escaping', () => {
  it.each([
    ['Move it to @acme/ui, then (see a/b.ts).', 'Move it to `@acme/ui`, then (see `a/b.ts`).'],
    ['Write `forwardRef(() => A)`, not a`b.', 'Write `forwardRef(() => A)`, not ``a`b``.'],
    ['Call Shape.unit().', 'Call `Shape.unit()`.'],
    ['"__x__" and :smile: www.example.com', '"`__x__`" and `:smile`: `www.example.com`'],
    ['1. - /close', '1\\. `-` `/close`'],
    ["the project's 1,200 strata-ignore comments", "the project's 1,200 strata-ignore comments"],
  ])('%s', (text, expected) => expect(prose(text)).toBe(expected));

  it('fences with more backticks than the text has', () => {
    expect(code('`a``')).toBe('``` `a`` ```');
    expect(codeBlock('text', ['````'])).toBe('`````text\n````\n`````');
  });
});
