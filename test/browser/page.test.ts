/** The manual's page with no bundler, and our SVG, in a real Chromium. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { launchChromium, serveFiles } from '../../bench/parts/browser/chromium.js';
import { toSvg } from '../../src/draw.js';
import { loadParser } from '../../src/index.js';
import { flat, MARKUP, WIDTHS } from '../draw/awkward.js';
import { CHECKOUT } from '../run-espalier.js';
import { toyTreebank } from '../toy-treebank.js';

const PACKAGE = '/node_modules/espalier';
const [, PAGE] = /```html\n(.*?)```/s.exec(
  readFileSync(join(CHECKOUT, 'docs/guides/browser.md'), 'utf8'),
);

const server = await serveFiles((path) => join(CHECKOUT, path.replace(PACKAGE, '')), PAGE);
const browser = await launchChromium();
const page = await browser.newPage();
await page.goto(server.origin);
afterAll(async () => {
  await browser.close();
  server.close();
});

/** The script is a string, because the test runner would rewrite an `import` in a function. */
const inPage = (body) =>
  page.evaluate(`import('${PACKAGE}/dist/browser.js').then(async (espalier) => { ${body} })`);

test('the page shows the tree that Node gives, without cross-origin isolation', async () => {
  const [{ brackets }] = (await loadParser()).parse('The dog barked.');
  expect(await page.getByText('(ROOT').textContent()).toBe(brackets);
  expect(await page.evaluate('crossOriginIsolated')).toBe(false);
});

test('a page can train a model and parse with its bytes', async () => {
  const brackets = await inPage(`
    const trees = espalier.readTrees(${JSON.stringify(toyTreebank(100))});
    const model = await espalier.train(trees, { cycles: 1, guide: 'small' });
    const parser = await espalier.loadParser(espalier.encodeModel(model));
    return parser.parse('the pear fell.')[0].brackets;`);
  expect(brackets).toBe('(ROOT (S (NP (DT the) (NN pear)) (VP (VBD fell)) (. .)))');
});

test('a model that is not there gets a clear error', async () => {
  const message = await inPage(`return espalier.loadModel('/none').catch((e) => e.message);`);
  expect(message).toBe('/none: the model could not be downloaded: the server answered 404');
});

test('the trees of many sentences are those of Node', async () => {
  const text = readFileSync(join(CHECKOUT, 'LICENSE'), 'utf8');
  const trees = await inPage(`
    const parser = await espalier.loadParser('${PACKAGE}/models/english.espalier');
    return parser.parse(${JSON.stringify(text)}).map(({ brackets }) => brackets);`);
  expect(trees.length).toBeGreaterThan(3);
  expect(trees).toEqual((await loadParser()).parse(text).map(({ brackets }) => brackets));
});

test('a parser in a worker leaves the page free, keeps its errors, and can be stopped', async () => {
  const outcomes = await inPage(`
    const parser = await espalier.loadWorkerParser('${PACKAGE}/test/fixtures/version-1.espalier');
    const faultOf = (call) => call.catch((e) => e instanceof espalier.EspalierError && e.code);
    const endless = 'the gardener saw a bird and '.repeat(30).concat('fell.\\n').repeat(2e4);
    const stopped = faultOf(parser.parse(endless, { signal: AbortSignal.timeout(50) }));
    const [{ text }] = await parser.parse('the pear fell.');
    const refused = await faultOf(parser.parse('a/NOPE', { input: 'tagged' }));
    await parser.close();
    return [await stopped, text, refused, await faultOf(parser.parse('a'))];`);
  expect(outcomes).toEqual(['aborted', 'the pear fell.', 'unknown-tag', 'aborted']);
  await expect.poll(() => page.workers().length, { timeout: 30_000 }).toBe(0);
});

test.each(["worker-src 'none'", "script-src 'self' blob:"])(
  'under the policy %s, a worker says what it needs',
  async (policy) => {
    const strict = await browser.newPage();
    const headers = { 'content-type': 'text/html', 'content-security-policy': policy };
    await strict.route('**/strict', (route) => route.fulfill({ headers, body: '' }));
    await strict.goto(`${server.origin}/strict`);
    const loading = `import('${PACKAGE}/dist/browser.js').then((espalier) =>
      espalier.loadWorkerParser('${PACKAGE}/test/fixtures/version-1.espalier')).catch(String)`;
    expect(await strict.evaluate(loading)).toMatch(
      /^EspalierError: .*worker-src blob:.*wasm-unsafe/,
    );
  },
);

test('as Chromium sets it, every word is centred under its tag and clear of the next', async () => {
  const words = [
    ...MARKUP,
    ...WIDTHS.keys(),
    'WWWWWWWW',
    'mammogram',
    'ШИРОКИЙ',
    '漢字漢字',
    'שלום',
  ];
  const sheet = await browser.newPage();
  await sheet.setContent(toSvg(flat(words)));
  const [tags, boxes] = await Promise.all(
    ['.tag', '.word'].map((kind) =>
      sheet.$$eval(kind, (texts) => texts.map((text) => text.getBoundingClientRect().toJSON())),
    ),
  );
  expect(await sheet.locator('.word').allTextContents()).toEqual(words);
  boxes.forEach(({ left, right }, i) => {
    expect(Math.abs(left + right - tags[i].left - tags[i].right), words[i]).toBeLessThan(4);
    expect(left, words[i]).toBeGreaterThan(boxes[i - 1]?.right ?? 0);
  });
});
