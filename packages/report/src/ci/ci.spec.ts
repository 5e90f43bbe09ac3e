import { basename, dirname } from 'node:path';
import { checked, CLEAN, FAULTY, ODD, ODD_FILE, ODD_NAME } from '../../tests/samples';

const [clean, faulty, odd] = [CLEAN, FAULTY, ODD].map(checked);

describe('sarif', () => {
  const runOf = ({ render }) => JSON.parse(render('sarif')).runs[0];

  it('gives each finding its rule, level, region and fingerprint', () => {
    const { tool, results } = runOf(faulty);
    expect(JSON.parse(faulty.render('sarif')).version).toBe('2.1.0');
    expect(results.map(({ ruleIndex, level }) => `${tool.driver.rules[ruleIndex].id} ${level}`)).toEqual([
      'unresolved warning',
      'layer error',
      'project-cycle error',
    ]);
    expect(results[1]).toMatchObject({
      ruleId: 'layer',
      partialFingerprints: { 'nxStrata/v1': expect.stringMatching(/^[0-9a-f]{32}$/) },
      locations: [
        {
          physicalLocation: {
            artifactLocation: { uri: 'libs/money/src/index.ts' },
            region: { startLine: 2, startColumn: 1, endColumn: 34 },
          },
        },
      ],
    });
  });

  it('makes a cycle a code flow', () => {
    const [{ locations }] = runOf(faulty).results[2].codeFlows[0].threadFlows;
    expect(locations.map(({ location }) => location.physicalLocation.artifactLocation.uri)).toEqual([
      'libs/orders/src/order.ts',
      'libs/users/src/wallet.ts',
    ]);
  });

  it('has an empty list of results for a clean workspace, which closes old alerts', () => {
    expect(runOf(clean).results).toEqual([]);
  });

  it('encodes paths, and keeps names from becoming links or placeholders', () => {
    const [{ message, locations }] = runOf(odd).results;
    const { uri } = locations[0].physicalLocation.artifactLocation;
    expect(uri).toMatch(/^[\w/%'.]+$/);
    expect(decodeURIComponent(uri)).toBe(ODD_FILE);
    expect(message.text).toContain('\\[x\\](y) {{0}} 5%,\\\\N');
  });
});

describe('github', () => {
  it('prints a command per finding, errors first, and then the summary', () => {
    expect(
      faulty
        .render('github')
        .split('\n')
        .map((line) => line.replace(/(?<=.)::.*/, '')),
    ).toEqual([
      '::error file=libs/money/src/index.ts,line=2,col=1,endColumn=33,title=nx-strata layer',
      '::error file=libs/orders/src/order.ts,line=2,col=1,endColumn=43,title=nx-strata project-cycle',
      '::warning file=apps/shop/src/main.ts,line=2,col=1,endColumn=16,title=nx-strata unresolved',
      expect.stringMatching(/^2 errors .* 1 warning /),
      '',
    ]);
  });

  it('lets no name end a property or start a command', () => {
    const commands = odd.render('github').split('\n').slice(0, -2);
    expect(commands).toHaveLength(odd.report.findings.length);
    const [, file, message] = /^::error file=([^,:]*),[^:]*::(.*)$/.exec(commands[0]);
    expect(decodeURIComponent(file)).toBe(ODD_FILE);
    expect(decodeURIComponent(message)).toContain(ODD_NAME);
  });
});

describe('gitlab', () => {
  it('has the fields that Code Quality needs', () => {
    const issues = JSON.parse(faulty.render('gitlab'));
    expect(issues.map(({ severity }) => severity)).toEqual(['minor', 'major', 'major']);
    expect(new Set(issues.map(({ fingerprint }) => fingerprint)).size).toBe(3);
    expect(issues[1]).toMatchObject({
      check_name: 'layer',
      description: faulty.report.findings[1].message,
      location: { path: 'libs/money/src/index.ts', lines: { begin: 2 } },
    });
    expect(JSON.parse(clean.render('gitlab'))).toEqual([]);
  });
});

describe('junit', () => {
  const count = (xml: string, tag: string) => xml.split(new RegExp(`<${tag}\\b`)).length - 1;

  it('fails for errors, skips warnings, and counts what it holds', () => {
    const xml = faulty.render('junit');
    expect([count(xml, 'failure'), count(xml, 'skipped')]).toEqual([2, 1]);
    expect(xml).toContain(`<testsuites name="nx-strata" tests="${count(xml, 'testcase')}" failures="2"`);
    expect(xml).toContain('libs/money/src/index.ts:2:1');
  });

  it('passes a test per rule in a clean workspace', () => {
    const xml = clean.render('junit');
    expect(xml).toContain('<testcase classname="nx-strata.project-cycle" name="project-cycle" time="0"/>');
    expect(xml).not.toMatch(/<failure|<skipped|unlayered/);
  });

  it('gives like findings different names', () => {
    const xml = checked({ 'a.ts': "import './gone';\nimport './gone';\n" }).render('junit');
    expect(new Set(xml.match(/ name="a\.ts[^"]*"/g)).size).toBe(2);
  });

  it('lets no name or code become markup', () => {
    const xml = odd.render('junit');
    expect(new Set(xml.match(/<[^\s>]*/g).map((tag) => tag.replace(/^<\/?/, '')))).toEqual(
      new Set(['?xml', 'testsuites', 'testsuite', 'testcase', 'failure']),
    );
    expect(xml).not.toMatch(/&(?!amp;|lt;|gt;|quot;)|\]\]>|[^\P{Cc}\n]/u);
  });
});

describe('a workspace in a folder of the checkout', () => {
  const { root } = faulty.workspace.graph;
  afterEach(() => jest.restoreAllMocks());

  it.each([
    ['sarif', 'GITHUB_WORKSPACE'],
    ['github', 'GITHUB_WORKSPACE'],
    ['gitlab', 'CI_PROJECT_DIR'],
  ])('has paths from the checkout in %s', (format, variable) => {
    const path = `${basename(root)}/libs/money/src/index.ts`;
    const environment = jest.replaceProperty(process, 'env', { [variable]: dirname(root) });
    expect(faulty.render(format)).toContain(path);
    environment.replaceValue({ [variable]: `${root}-other` });
    expect(faulty.render(format)).not.toContain(path);
  });
});
