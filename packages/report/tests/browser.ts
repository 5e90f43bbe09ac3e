import { type Files, runCli, tempWorkspace } from '@nx-strata/testing';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { type Browser, type BrowserContextOptions, chromium, type Page } from 'playwright-core';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];
const QUIET = [
  '--disable-gpu',
  '--disable-quic',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

const onPath = (process.env['PATH'] ?? '')
  .split(delimiter)
  .flatMap((folder) => NAMES.map((name) => join(folder, name)));
const executablePath = process.env['CHROMIUM_PATH'] ?? onPath.find((file) => existsSync(file));

if (!executablePath)
  process.stderr.write(
    "Skipping the HTML report's browser tests: no chromium on PATH, and CHROMIUM_PATH is not set.\n",
  );

export const describeInBrowser = executablePath ? describe : describe.skip;

let browser: Browser | undefined;
/** Errors, and requests for anything but the report. */
const complaints: string[] = [];

afterEach(async () => {
  for (const context of browser?.contexts() ?? []) await context.close();
  expect(complaints.splice(0)).toEqual([]);
});
afterAll(() => browser?.close());

/** Writes a report with the built bin, and gives its address. */
export function reportFor(files: Files | string): string {
  const file = join(tempWorkspace(), 'report.html');
  const root = typeof files === 'string' ? files : tempWorkspace(files);
  const { stderr } = runCli(['check', root, '--standalone', '--no-cache', '--format', 'html', '--output', file]);
  if (!existsSync(file)) throw new Error(stderr);
  return pathToFileURL(file).href;
}

export async function open(address: string, options: BrowserContextOptions = {}): Promise<Page> {
  browser ??= await chromium.launch({ executablePath, args: QUIET });
  const context = await browser.newContext({ viewport: { width: 1440, height: 900 }, offline: true, ...options });
  const page = await context.newPage();
  page.on('pageerror', (error) => complaints.push(error.message));
  page.on('console', (message) => complaints.push(message.text()));
  page.on('request', (request) => address.startsWith(request.url().split('#')[0]!) || complaints.push(request.url()));
  await page.goto(address);
  return page;
}

/** The text of what is visible, once the page has taken in a followed link. */
export async function textsOf(page: Page, selector: string): Promise<string[]> {
  await page.evaluate('new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)))');
  return page.locator(selector).filter({ visible: true }).allTextContents();
}
