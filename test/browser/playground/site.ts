/** The page as `espalier playground` serves it, and the steps that its tests share. */
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import axe from 'axe-core';
import { afterAll, expect } from 'vitest';
import { launchChromium } from '../../../bench/parts/browser/chromium.js';
import { loadParser } from '../../../src/index.js';
import { scratchFolder } from '../../run-espalier.js';

export const DESKTOP = { width: 1366, height: 768 };
export const PHONE = { width: 390, height: 844 };
/** Of 42 tokens. */
export const LONG =
  'Although the committee had promised that the bridge would be finished before the winter, the ' +
  'engineers who inspected the foundations last week told reporters that the work could not ' +
  'continue until the city had found more money for the repairs.';

export const { run, start, path } = scratchFolder();
export const parser = await loadParser();
const server = start(['playground', '--port', '0']);
export const address = await Promise.race([
  once(server.stdout, 'data').then(([line]) => String(line).trim()),
  once(server, 'exit').then(() => Promise.reject(new Error(`no page: ${server.stderr.read()}`))),
]);

export const browser = await launchChromium();
afterAll(() => browser.close());
const permissions = ['clipboard-read', 'clipboard-write'];
export const context = await browser.newContext({ viewport: DESKTOP, hasTouch: true, permissions });
export const [requests, faults] = [[], []];
context.on('request', (request) => requests.push(`${request.method()} ${request.url()}`));
export const page = await context.newPage();
page.setDefaultTimeout(90_000);
page.on('pageerror', ({ message }) => faults.push(message));
page.on('console', (message) => faults.push(message.text()));
page.on('dialog', (dialog) => (faults.push(dialog.message()), dialog.dismiss()));
// Keeps every text that the progress has had, since it passes too quickly to be watched from here.
await page.addInitScript(`window.seen = new Set();
  new MutationObserver(() => seen.add(document.getElementById('loading-text')?.textContent))
    .observe(document, { childList: true, subtree: true });`);
await page.goto(address);

export const soon = (get) => expect.poll(get, { timeout: 90_000, interval: 200 });
export const textsOf = (selector, on = page) => on.locator(selector).allTextContents();
export const shown = (selector, on = page) =>
  soon(async () => (await textsOf(selector, on)).join(' '));
export const button = (name) => page.getByRole('button', { name, exact: true });
export const toggle = (name) => page.getByRole('switch', { name }).click();
export const openTab = (name) => page.getByRole('tab', { name }).click();
export const clipboard = () => page.evaluate('navigator.clipboard.readText()');

export async function type(text) {
  await page.fill('#text', text);
  await shown('#tree .word').toBe(
    parser
      .parse(text)
      .at(-1)
      .tokens.map((token) => token.text)
      .join(' '),
  );
}

export async function saved(name) {
  const [download] = await Promise.all([page.waitForEvent('download'), button(name).click()]);
  return readFileSync(await download.path());
}

export async function choose(name, files) {
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), button(name).click()]);
  await chooser.setFiles(files);
}

/** `files` has each one's contents by its name. */
export async function drop(files) {
  const entries = Object.entries(files).map(([name, contents]) => [
    name,
    Buffer.from(contents).toString('base64'),
  ]);
  await page.evaluate(`{
    const dataTransfer = new DataTransfer();
    for (const [name, text] of ${JSON.stringify(entries)})
      dataTransfer.items.add(new File([Uint8Array.from(atob(text), (one) => one.charCodeAt(0))], name));
    document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
  }`);
}

/** The texts of the tree that are not wholly within both its stage and the window. */
export const outOfView = (selector = '#tree text') =>
  page.$$eval(selector, (texts) => {
    const stage = document.getElementById('tree').getBoundingClientRect();
    const [top, bottom] = [Math.max(0, stage.top), Math.min(innerHeight, stage.bottom)];
    const isOut = (box) =>
      box.top < top || box.bottom > bottom || box.left < stage.left || box.right > stage.right;
    return texts
      .filter((text) => isOut(text.getBoundingClientRect()))
      .map((text) => text.textContent);
  });

/** In both colour schemes. The page must also be no wider than the window. */
export async function expectAccessible(on = page) {
  if (!(await on.evaluate('!!window.axe'))) await on.evaluate(axe.source);
  for (const [colorScheme, only] of [['dark', ['color-contrast']], ['light']]) {
    await on.emulateMedia({ colorScheme });
    const options = JSON.stringify({ resultTypes: ['violations'], runOnly: only });
    const violations = await on.evaluate(`axe.run(${options}).then(({ violations }) =>
      violations.flatMap(({ id, nodes }) => nodes.map(({ target }) => id + ': ' + target)))`);
    expect(violations, colorScheme).toEqual([]);
  }
  expect(await on.$eval('html', (html) => html.scrollWidth - html.clientWidth)).toBeLessThanOrEqual(
    0,
  );
}
