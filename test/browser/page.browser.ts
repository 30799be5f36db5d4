// The page in a real browser: `npm run test:browser`. Set SCREENSHOTS to a folder to keep a picture of each page.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium, type Browser, type Page } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { pairText } from '../support/in-process.js';

const onPath = (process.env.PATH ?? '')
  .split(delimiter)
  .flatMap((place) => ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(place, name)));
const executablePath = process.env.CHROMIUM ?? onPath.find((path) => existsSync(path));
const BUG = 'examples/worked-example-narrow-bug.sv';

describe.skipIf(executablePath === undefined)('in Chromium', () => {
  let browser: Browser;
  let folder: string;
  let proof: string;
  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), 'polyeq-'));
    proof = join(folder, 'shifts.sv');
    writeFileSync(
      proof,
      pairText('input [15:0] a, b, c, output [31:0] y', 'assign y = (a + b) << c;', 'assign y = (a << c) + (b << c);'),
    );
    browser = await chromium.launch({
      executablePath,
      args: ['--disable-background-networking', '--disable-component-update', '--disable-sync'],
    });
  });
  afterAll(async () => {
    await browser.close();
    rmSync(folder, { recursive: true });
  });

  /** Opens the page of a command, and fails if that runs a script, asks for another file or spills sideways. */
  async function open(
    name: string,
    args: string[],
    colorScheme: 'light' | 'dark' = 'light',
    width = 1200,
  ): Promise<Page> {
    const file = join(folder, `${name}.html`);
    spawnSync(process.execPath, ['dist/cli.js', ...args, '--report', file]);
    const page = await browser.newPage({ colorScheme, viewport: { width, height: 800 } });
    const events: string[] = [];
    page.on('request', (request) => events.push(request.url()));
    page.on('console', (message) => events.push(message.text()));
    page.on('dialog', (dialog) => (events.push(dialog.message()), dialog.dismiss()));
    await page.goto(pathToFileURL(file).href);
    expect(events).toEqual([pathToFileURL(file).href]);
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBeLessThanOrEqual(width);
    if (process.env.SCREENSHOTS)
      await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`), fullPage: true });
    return page;
  }

  test('a signal named like a script is shown as text', async () => {
    const name = '\\<script>alert(1)</script> ';
    const design = join(folder, 'script.sv');
    writeFileSync(
      design,
      pairText(`input [3:0] ${name}, output [7:0] y`, `assign y = ${name} + 1;`, `assign y = ${name} - 1;`),
    );
    const page = await open('script', ['check', design]);
    expect(await page.locator('script').count()).toBe(0);
    expect(await page.locator('svg .box.input text').first().textContent()).toBe('<script>alert(1)</script>');
  });

  test('a box leads to its source line', async () => {
    const page = await open('bug', ['check', BUG]);
    await page.locator('.box.hinted').first().click();
    expect(await page.locator(':target').textContent()).toContain('t0 = c + 1');
  });

  test('P and N differ by more than colour, in light and in dark', async () => {
    const backgrounds = [];
    for (const scheme of ['light', 'dark'] as const) {
      const page = await open(`proof-${scheme}`, ['check', proof], scheme);
      const dashes = (label: string): Promise<unknown> =>
        page.evaluate(`getComputedStyle(document.querySelector('.canvas .wire.${label} path')).strokeDasharray`);
      expect(await dashes('N')).not.toBe(await dashes('P'));
      backgrounds.push(await page.evaluate('getComputedStyle(document.body).backgroundColor'));
    }
    expect(backgrounds[0]).not.toBe(backgrounds[1]);
  });

  test('a narrow window holds the page', async () => {
    const page = await open('narrow', ['check', BUG], 'light', 400);
    expect(await page.locator('h1').textContent()).toContain('Different');
  });

  test("a project's table opens the check that is clicked", async () => {
    const config = join(folder, 'polyeq.json');
    const checks = [
      { name: 'proved <&>', spec: proof },
      { name: 'narrow', spec: join(process.cwd(), BUG) },
    ];
    writeFileSync(config, JSON.stringify({ checks, proofs: [join(process.cwd(), 'proofs/mod-8.eq')] }));
    const page = await open('project', ['run', config, '--no-cache']);
    await page.getByRole('link', { name: 'proved <&>' }).click();
    expect(await page.locator(':target .canvas svg').first().isVisible()).toBe(true);
  });
});
