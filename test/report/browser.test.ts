import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { hostname, tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { verifyReports } from '../../src/report/integrity/verify.js';
import { serveOnLoopback } from '../support/http-server.js';
import { runHere } from '../support/run.js';
import { awkwardText, publish, resultsWith, scenarioWith } from './sample-results.js';

const executablePath = (process.env.PATH ?? '')
  .split(delimiter)
  .flatMap((folder) => ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)))
  .find(existsSync);
const hasJava = spawnSync('java', ['-version']).status === 0;
const quietFlags = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
];
const visibleMarkup = '<script>window.ran=1</script>';

describe.skipIf(!executablePath || !hasJava)('in a browser (skipped without Chromium and Java)', () => {
  const out = mkdtempSync(join(tmpdir(), 'xis browser '));
  let browser;

  beforeAll(async () => {
    browser = await chromium.launch({ executablePath, args: quietFlags });
  });

  afterAll(async () => {
    await browser?.close();
    rmSync(out, { recursive: true, force: true });
  });

  let failingRun: Promise<unknown> | undefined;

  async function open(file: string, width: number) {
    failingRun ??= serveOnLoopback((_request, response) =>
      response.writeHead(200, { 'Content-Type': 'text/html', 'X-Note': visibleMarkup }).end(awkwardText),
    ).then((baseUrl) =>
      runHere({
        suite: 'zorgdomein',
        baseUrl,
        task: '1',
        tags: '@ZD-READ-01',
        out,
        html: true,
        vendor: awkwardText,
        keepPatientData: true,
      }),
    );
    await failingRun;
    const page = await browser.newPage({ viewport: { width, height: 900 } });
    const url = pathToFileURL(join(out, file)).href;
    const requests: string[] = [];
    await page.route('**/*', (route) => {
      if (route.request().url() === url) return route.continue();
      requests.push(route.request().url());
      return route.abort();
    });
    onTestFinished(() => page.close());
    await page.goto(url);
    const expectNothingRan = async () => {
      expect(requests).toEqual([]);
      expect(await page.evaluate('window.ran')).toBeUndefined();
      expect(await page.locator('img[onerror]').count()).toBe(0);
    };
    return { page, expectNothingRan };
  }

  test('the statement leads from the verdict to the evidence, at phone width', async () => {
    const { page, expectNothingRan } = await open('statement.html', 360);

    expect(await page.getByRole('heading', { level: 2 }).first().innerText()).toBe('Not conformant (partial run)');
    await page.locator('summary', { hasText: '1 failed' }).click();
    await page.locator('[data-outcome=failed]').getByRole('link').click();
    await page.locator(':target').getByText('Rule and evidence').click();

    expect(await page.locator(':target pre').first().innerText()).toContain(visibleMarkup);
    expect(await page.locator(':target pre').last().innerText()).toMatch(/^curl .*\/Task\/1/);
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(360);
    await expectNothingRan();
  });

  test('the Allure report leads from the verdict to the evidence', async () => {
    const { page, expectNothingRan } = await open('allure-report/index.html', 1400);

    await page.getByText('Not conformant (partial run)').first().waitFor();
    await page.getByRole('link', { name: 'Categories', exact: true }).click();
    await page.getByText('No item selected').waitFor();
    await page.getByText('Violation').click();
    await page
      .getByText(/^Failed: /)
      .first()
      .click();
    await page
      .getByText(/^ZD-READ-01 /)
      .first()
      .click();
    await page.getByText(/^Evidence: GET /).click();
    await page.getByText(`x-note: ${visibleMarkup}`).waitFor();
    await page.getByText('Repeat the request with curl').click();
    await page.getByText(/^curl .*\/Task\/1/).waitFor();

    await expectNothingRan();
    expect(readdirSync(join(out, 'allure-report'))).toEqual(['index.html']);
    expect(await verifyReports(out)).toMatchObject({ problems: [] });
  });
});

test.skipIf(!hasJava)('Allure trends last over runs in one folder, also across one without HTML', async () => {
  const { out } = await publish(resultsWith([scenarioWith('S-01', 'failed')]), { html: true });
  await publish(resultsWith([scenarioWith('S-01', 'passed')]), { out });

  await publish(resultsWith([scenarioWith('S-01', 'passed', { name: 'Reworded', source: 'Moved' })]), {
    out,
    html: true,
  });

  const page = readFileSync(join(out, 'allure-report', 'index.html'), 'utf8');
  const files = [...page.matchAll(/d\('(.*?)','(.*?)'\)/g)].map(([, name, data]) => ({ name, text: atob(data) }));
  const dataOf = (start: string) => JSON.parse(files.find(({ name }) => name.startsWith(start))!.text);
  expect(dataOf('widgets/history-trend')).toMatchObject([
    { buildOrder: 2, data: { passed: 1 } },
    { buildOrder: 1, data: { failed: 1 } },
  ]);
  expect(dataOf('data/test-cases/').extra.history.items).toMatchObject([{ status: 'failed' }]);
  const everything = files.map(({ text }) => text).join();
  for (const word of ['S-01 is failed', out, `"${hostname()}"`]) expect(everything).not.toContain(word);
  expect(page).not.toMatch(/googletagmanager|google-analytics/);
});
