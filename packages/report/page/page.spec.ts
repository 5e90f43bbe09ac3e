import { once } from '@nx-strata/model';
import { REPO, scaffold } from '@nx-strata/testing';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describeInBrowser, open, reportFor, textsOf } from '../tests/browser';
import { CLEAN, FAULTY, manyProjects, ODD, ODD_CODE, ODD_FILE, ODD_NAME } from '../tests/samples';

const faulty = once(() => reportFor(FAULTY));
const example = once(() => reportFor(join(REPO, 'tools/example/workspace')));
/** p0 lies alone in the lowest layer, and imports p1 from the layer above. */
const large = once(() => {
  const layers = [
    { name: 'base', projects: ['p0'] },
    { name: 'rest', projects: ['*', '!p0'] },
  ];
  return reportFor(manyProjects(300, (index) => (index === 0 ? [1] : index === 1 ? [] : [0]), { layers }));
});

const focused = (page) => page.evaluate(() => document.activeElement.textContent);
const topOf = async (page, name) => (await page.locator(`.chip[title="${name}"]`).boundingBox()).y;

it('is the same file every time, and carries the notices of what it bundles', () => {
  const html = readFileSync(new URL(faulty()), 'utf8');
  expect(readFileSync(new URL(reportFor(FAULTY)), 'utf8')).toBe(html);
  expect(html).toMatch(/@dagrejs\/dagre\s+Copyright[^]*Permission is hereby granted/);
});

describeInBrowser('the overview', () => {
  it('has the lowest layer at the bottom, and names the faults', async () => {
    const page = await open(faulty());
    expect(await textsOf(page, '.band h2')).toEqual(['app', 'domain', 'util']);
    const tops = await Promise.all(['shop', 'orders', 'users', 'money'].map((name) => topOf(page, name)));
    expect(tops).toEqual([...new Set(tops)].sort((a, b) => a - b));
    expect((await textsOf(page, '.lines .label')).sort()).toEqual(['cycle', 'upward']);
    await page.click('.lines .label:has-text("upward")');
    expect(await textsOf(page, '.evidence .place')).toEqual(['libs/money/src/index.ts:2']);
  });

  it('marks microfrontends', async () => {
    expect((await textsOf(await open(example()), '.chip:has(.icon-microfrontend) span')).sort()).toEqual([
      'cart',
      'shop',
    ]);
  });

  it('orders by depth when there are no layers, and offers each stack', async () => {
    const layers = ['user', 'wallet'].map((name) => ({ name, files: [`src/${name}.ts`] }));
    const page = await open(
      reportFor({ ...CLEAN, 'strata.json': { stacks: [{ name: 'inner', within: ['users'], layers }] } }),
    );
    expect(await textsOf(page, '.band h2')).toEqual(['Depth 2', 'Depth 1', 'Depth 0']);
    await page.selectOption('[aria-label=Stack]', 'inner');
    expect(await textsOf(page, '.band h2')).toEqual(['No layer', 'wallet', 'user']);
  });

  it('shows an excused fault as one that is not reported', async () => {
    const source = "// strata-ignore layer -- on purpose\nimport '@acme/tax';\nexport const cents = 1;\n";
    const page = await open(reportFor({ ...CLEAN, 'libs/money/src/index.ts': source }));
    expect(await textsOf(page, '.verdict')).toEqual(['No problems']);
    expect(await textsOf(page, '.lines .excused .label')).toEqual(['upward']);
  });

  it('folds a large workspace onto one screen, and finds a project that is folded away', async () => {
    const page = await open(large(), { viewport: { width: 1200, height: 500 } });
    expect(await page.$eval('.drawing', (element) => element.scrollHeight - element.clientHeight)).toBe(0);
    expect(await textsOf(page, '.lines .label')).toEqual(['upward']);
    expect(await textsOf(page, '.chip[title=p99]')).toEqual([]);
    await page.fill('input', 'p99');
    expect(await textsOf(page, '.chip.near')).toEqual(['p99']);
    await page.click('.unfold');
    expect(await textsOf(page, '.chip')).toHaveLength(300);
  });

  it('works by keyboard', async () => {
    const page = await open(faulty());
    for (const key of ['/', 'Tab', 'ArrowDown', 'Enter']) await page.keyboard.press(key);
    expect(await textsOf(page, '.panel h2')).toEqual(['orders']);
    for (const key of ['Tab', 'Escape']) await page.keyboard.press(key);
    expect(await focused(page)).toBe('orders');
    expect(await textsOf(page, '.panel h2')).toEqual([]);
  });
});

describeInBrowser('the matrix', () => {
  it('has faults below the diagonal and all else above, and opens the imports of a cell', async () => {
    const page = await open(`${faulty()}#view=matrix`);
    const grid = await page.locator('.grid').boundingBox();
    const sides = [];
    for (const cell of await page.locator('.cell').all()) {
      const { x, y } = await cell.boundingBox();
      sides.push(
        `${/fault/.test(await cell.getAttribute('class')) ? 'fault' : 'sound'} ${y - grid.y > x - grid.x ? 'below' : 'above'}`,
      );
    }
    expect(sides).toEqual([...Array(3).fill('sound above'), ...Array(2).fill('fault below')]);
    await page.click('.cell:has-text("2")', { force: true });
    expect(await textsOf(page, '.evidence .place')).toEqual([
      'libs/orders/src/order.ts:2',
      'libs/orders/src/total.ts:1',
    ]);
  });

  it('works by keyboard', async () => {
    const page = await open(`${faulty()}#view=matrix`);
    await page.focus('.grid');
    for (const key of ['ArrowDown', 'ArrowDown', 'ArrowRight', 'Enter']) await page.keyboard.press(key);
    expect(await textsOf(page, '.panel h2')).toEqual(['orders → money']);
  });

  it('folds a large layer to one row, which unfolds and can be fitted to the window', async () => {
    const page = await open(`${large()}#view=matrix`);
    expect(await textsOf(page, '.rows .name')).toEqual(['299 projects', 'p0']);
    await page.click('.cell:has-text("298")', { force: true });
    expect(await textsOf(page, '.panel h3')).toEqual(['298 dependencies']);
    await page.click('text=Unfold all');
    expect(await textsOf(page, '.rows .name')).toHaveLength(300);
    await page.click('button:text-is("Fit")');
    expect((await page.locator('.grid').boundingBox()).height).toBeLessThan(800);
  });
});

describeInBrowser('the findings', () => {
  it('are searched and filtered, and the address keeps the choice', async () => {
    const page = await open(`${faulty()}#view=findings`);
    const rules = async (from = page) => (await textsOf(from, '.results small')).map((text) => text.split(' ')[0]);
    expect(await rules()).toEqual(['layer', 'project-cycle', 'unresolved']);
    await page.selectOption('[aria-label="Filter by severity"]', 'error');
    expect(await rules()).toEqual(['layer', 'project-cycle']);
    await page.selectOption('[aria-label="Filter by project"]', 'users');
    expect(await rules(await open(await page.evaluate(() => location.href)))).toEqual(['project-cycle']);
    await page.goBack();
    await page.fill('input', 'MONEY tax');
    expect(await rules(await open(await page.evaluate(() => location.href)))).toEqual(['layer']);
    await page.selectOption('[aria-label="Filter by rule"]', 'unresolved');
    expect(await textsOf(page, '.detail')).toEqual(['No finding matches these filters.']);
  });

  it('show a cycle with its code, its cut, the graph after the fix, and a command to copy', async () => {
    const page = await open(`${faulty()}#view=findings`, { permissions: ['clipboard-read', 'clipboard-write'] });
    await page.focus('.results [aria-current]');
    await page.keyboard.press('ArrowDown');
    expect(await textsOf(page, '.frame mark')).toEqual(["import { user, wallet } from '@acme/users';"]);
    expect((await textsOf(page, '.steps .place')).slice(0, 2)).toEqual([
      'libs/orders/src/order.ts:2',
      'libs/users/src/wallet.ts:1',
    ]);
    const fix = page.locator('.fix:has(.node.added)').first();
    const [before, after] = await fix
      .locator('.picture > svg')
      .evaluateAll((all) => all.map(({ ariaLabel }) => ariaLabel));
    expect(before).toBe('orders imports users. users imports orders (cut)');
    expect(after).toMatch(/^orders imports users\. .*users imports \+ /);
    expect(after).not.toContain('users imports orders');
    await fix.locator('.command button').click();
    await page.waitForSelector('text=Copied');
    expect(await page.evaluate(() => navigator.clipboard.readText())).toMatch(/^nx g nx-strata:shared-lib /);
  });

  it('show the order of loading up to an early read', async () => {
    const report = reportFor({
      ...scaffold('apps/shop'),
      'strata.json': { entries: ['apps/shop/src/main.ts'] },
      'apps/shop/src/main.ts': "import './shape';\n",
      'apps/shop/src/shape.ts':
        "import { Circle } from './circle';\nexport class Shape { static unit() { return new Circle(); } }\n",
      'apps/shop/src/circle.ts': "import { Shape } from './shape';\nexport class Circle extends Shape {}\n",
    });
    const page = await open(`${report}#view=findings&rule=load-order`);
    expect(await textsOf(page, '.steps .place b')).toEqual(['main.ts:1', 'shape.ts:1', 'circle.ts:2']);
    expect(await textsOf(page, '.frame mark')).toEqual(['Shape']);
  });
});

describeInBrowser('the page', () => {
  it('looks clean for a clean workspace, and for an empty one', async () => {
    const page = await open(reportFor(CLEAN));
    expect(await textsOf(page, '.chip')).toHaveLength(5);
    await page.click('nav >> text=Findings');
    expect(await textsOf(page, '.clear li')).toContain('project-cycle');
    const empty = reportFor({ 'package.json': {} });
    for (const view of ['overview', 'matrix', 'findings'])
      expect(await textsOf(await open(`${empty}#view=${view}`), '.clear h2')).toEqual(['No problems']);
  });

  it("follows the system's theme until it is switched", async () => {
    const page = await open(faulty(), { colorScheme: 'dark' });
    const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
    expect(await background()).toBe('rgb(15, 19, 26)');
    await page.click('[aria-label^="Switch between"]');
    expect(await background()).toBe('rgb(255, 255, 255)');
  });

  it('keeps names and code as text', async () => {
    const page = await open(reportFor(ODD));
    expect(await textsOf(page, '.band h2')).toEqual(['direction LR', '<u>low</u>']);
    await page.locator('.chip').filter({ hasText: ODD_NAME }).click();
    expect(await textsOf(await open(await page.evaluate(() => location.href)), '.panel h2')).toEqual([ODD_NAME]);
    await page.click('nav >> text=Findings');
    expect(await textsOf(page, '.source .place')).toEqual([`${ODD_FILE}:1:1`]);
    expect((await textsOf(page, '.frame .own'))[0]).toContain(
      ODD_CODE.replace('\x1b', '\ufffd').replace('##', '\ufffd#'),
    );
    expect(await page.locator('img, u').count()).toBe(0);
  });

  it('ignores an address that names nothing', async () => {
    const page = await open(`${faulty()}#view=constructor&stack=x&node=x&from=%&to=y&open=z.-4`);
    expect(await textsOf(page, '.chip')).toHaveLength(5);
  });

  it('gives the summary where scripts are blocked', async () => {
    const page = await open(faulty(), { javaScriptEnabled: false });
    expect(await page.innerText('body')).toMatch(/^2 errors .* download this file/);
  });
});
