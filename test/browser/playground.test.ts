/** The playground in a real Chromium: from the command, and exported to a path on a plain host. */
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, expect, test } from 'vitest';
import { launchChromium, serveFiles } from '../../bench/parts/browser/chromium.js';
import { loadParser, readTrees, saveModel, train } from '../../src/index.js';
import { readSvg } from '../draw/read-svg.js';
import { CHECKOUT, scratchFolder } from '../run-espalier.js';
import { toyTreebank } from '../toy-treebank.js';

const GRAMMAR = join(CHECKOUT, '../shared/data/berkeley/masc-2-cycles.gr');
const { run, start, path } = scratchFolder({ 'notes.txt': 'no model' });
const toy = readTrees(toyTreebank(100).replaceAll('(NP', '(<b>NP'));
await saveModel(await train(toy, { cycles: 1, guide: 'none', threads: 1 }), path('toy.espalier'));
const parser = await loadParser();

const address = String((await once(start(['playground', '--port', '0']).stdout, 'data'))[0]).trim();
const browser = await launchChromium();
afterAll(() => browser.close());
const context = await browser.newContext();
const [requests, faults] = [[], []];
context.on('request', (request) => requests.push(request.url()));
const page = await context.newPage();
page.on('pageerror', ({ message }) => faults.push(message));
page.on('console', (message) => faults.push(message.text()));
page.on('dialog', (dialog) => (faults.push(dialog.message()), dialog.dismiss()));
// Keeps every text that the progress has had, since it passes too quickly to be watched from here.
await page.addInitScript(`window.seen = [];
  new MutationObserver(() => seen.push(document.getElementById('loading-text')?.textContent))
    .observe(document, { childList: true, subtree: true });`);
await page.goto(address);

const shown = (selector, on = page) =>
  expect.poll(async () => (await on.locator(selector).allTextContents()).join(' '), {
    timeout: 60_000,
  });
const button = (name) => page.getByRole('button', { name, exact: true });

async function type(text) {
  await page.fill('#text', text);
  await shown('#brackets').toBe(parser.parse(text).at(-1).brackets);
}

async function saved(name) {
  const [download] = await Promise.all([page.waitForEvent('download'), button(name).click()]);
  return readFileSync(await download.path());
}

async function choose(file) {
  const [chooser] = await Promise.all([
    page.waitForEvent('filechooser'),
    button('Load a model…').press('Enter'),
  ]);
  await chooser.setFiles(file);
}

test('it shows the progress of the model, and then a tree with confidence', async () => {
  await shown('#tree .doubt').toMatch(/^\d+%/);
  expect(await page.evaluate('seen.join()')).toMatch(/Loading the model: [\d.]+ of \d+\.\d MB/);
  expect(await page.isVisible('#loading')).toBe(false);
  expect(page.workers()).toHaveLength(1);
});

test('it parses as the keys come, and shows the sentence under the caret', async () => {
  await page.fill('#text', '');
  await page.keyboard.type('The dog barked. A cat slept.');
  await shown('#tree .word').toBe('A cat slept .');
  await shown('#position').toBe('2 of 2');
  await page.keyboard.press('Home');
  await shown('#brackets').toBe(parser.parse('The dog barked.')[0].brackets);
});

test('a pattern highlights its matches in every sentence, and a bad one gets a caret', async () => {
  await page.fill('#pattern', 'NP < DT');
  await shown('#pattern-status').toBe('2 matches');
  await shown('#matches button').toBe('The dog A cat');
  expect(await page.locator('#tree .match').count()).toBe(1);
  await button('A cat').click();
  await shown('#tree .word').toBe('A cat slept .');
  await page.fill('#pattern', 'NP <');
  await shown('#pattern-status pre').toBe('NP <\n    ^');
  expect(await page.locator('#tree .match').count()).toBe(0);
});

test('Tab reaches every control, and the arrows pick an alternative', async () => {
  const text = 'Visiting relatives can be boring.';
  await type(text);
  await shown('#pruning .word').toContain('Visiting');
  const reached = [];
  for (let i = 0; i < 22; i++) {
    await page.keyboard.press('Tab');
    reached.push(await page.evaluate('document.activeElement.id || document.activeElement.name'));
  }
  const controls =
    'input fit tree-svg tree-png tree-latex tree pattern alternative pruning-svg compare';
  expect(reached).toEqual(expect.arrayContaining(controls.split(' ')));
  await page.getByRole('radio').first().press('ArrowDown');
  await shown('#brackets').toBe(parser.parse(text, { kbest: 5 })[0].kbest[1].brackets);
});

test('markup that is typed stays text, on the page and in what is saved', async () => {
  const words = '<script>alert(1)</script> <img/src/onerror=alert(2)> & ]]> PRP$ 50% 猫 שלום';
  await page.selectOption('#input', 'tokens');
  await page.fill('#text', words);
  await page.fill('#pattern', '/img/');
  await shown('#tree .word').toBe(words);
  await shown('#matches').toBe('<img/src/onerror=alert(2)>');
  await shown('#pruning .word').toContain('& ]]> PRP$');
  expect(await page.locator('main script, main img').count()).toBe(0);
  expect(
    readSvg(String(await saved('Save SVG')))
      .texts('word')
      .join(' '),
  ).toBe(words);
  expect(String(await saved('Save LaTeX'))).toContain('[{50\\%}]');
  await page.selectOption('#input', 'text');
});

test('a saved PNG is the SVG at twice its size, with ink on it', async () => {
  await type('Pears ripen.');
  await shown('#pruning .word').toContain('Pears ripen');
  for (const name of ['Save ', 'Save the pruning as ']) {
    const [{ width, height }] = readSvg(String(await saved(`${name}SVG`))).elements;
    const png = await saved(`${name}PNG`);
    expect([png.readUInt32BE(16), png.readUInt32BE(20)]).toEqual([2 * width, 2 * height]);
    const inked = await page.evaluate(
      async (bytes) => {
        const image = await createImageBitmap(new Blob([new Uint8Array(bytes)]));
        const canvas = new OffscreenCanvas(image.width, image.height).getContext('2d');
        canvas.drawImage(image, 0, 0);
        const { data } = canvas.getImageData(0, 0, image.width, image.height);
        return data.filter((value) => value < 128).length / data.length;
      },
      [...png],
    );
    expect(inked).toBeGreaterThan(0.002);
    expect(inked).toBeLessThan(0.3);
  }
});

test('on a phone nothing is wider than the screen, and Fit shows a whole tree', async () => {
  await page.setViewportSize({ width: 320, height: 640 });
  await type(
    'Although she pruned them every winter, the six pears by the wall did not fruit for years.',
  );
  const overflow = (selector) => page.$eval(selector, (box) => box.scrollWidth - box.clientWidth);
  expect(await overflow('html')).toBe(0);
  expect(await overflow('#tree')).toBeGreaterThan(0);
  expect(await button('Compare the searches').isDisabled()).toBe(true);
  await page.check('#fit');
  expect(await overflow('#tree')).toBe(0);
  await page.setViewportSize({ width: 1200, height: 800 });
});

test("it loads a user's model, and counts each search's edges as the library does", async () => {
  const text = 'the old pear fell .';
  await choose(path('toy.espalier'));
  await page.fill('#text', text);
  await shown('#tree .phrase').toBe('ROOT S <b>NP VP');
  await shown('#tree .word').toBe(text);
  await button('Compare the searches').click();
  await shown('#searches-status').toBe('5 searches compared.');
  const pushed = [];
  for (const search of ['ucs', 'astar', 'hastar', 'bhastar', 'agenda-ctf']) {
    pushed.push((await loadParser(path('toy.espalier'), { search })).parse(text)[0].stats.pushed);
  }
  await shown('#searches strong').toBe(pushed.join(' '));
  expect(await page.locator('#searches svg').count()).toBe(5);
});

test('a file that is no model is named, and the model stays', async () => {
  await choose(path('notes.txt'));
  await shown('#model-error').toMatch(/^notes\.txt: /);
  await page.fill('#text', 'a bird slept .');
  await shown('#brackets').toContain('(<b>NP (DT a) (NN bird))');
});

test('it loads a Berkeley grammar', async () => {
  await choose(GRAMMAR);
  await shown('#model').toContain('masc-2-cycles.gr is a Berkeley grammar');
  await shown('#brackets').toBe((await loadParser(GRAMMAR)).parse('a bird slept .')[0].brackets);
  await shown('#pruning .caption').toMatch(/G2: \d+ of 6 spans Output/);
});

test('all that asked for nothing but its own files, and raised no error', () => {
  const names = requests
    .filter((url) => !url.startsWith('blob:'))
    .map((url) => url.replace(address, ''));
  expect([...new Set(names)].sort().join(' ')).toBe(
    ' icon.svg main.js model.espalier style.css worker.js',
  );
  expect(faults).toEqual([]);
});

test('the exported site works under any path, from a link, and says why it cannot from disk', async () => {
  expect(run(['playground', '--export', 'any/path', '-m', 'toy.espalier']).status).toBe(0);
  const host = await serveFiles(path);
  const other = await browser.newPage();
  try {
    await other.goto(`${host.origin}/any/path/index.html#text=a+bird+slept.&pattern=VP`);
    await shown('#matches', other).toBe('slept');
  } finally {
    host.close();
  }
  await other.goto(pathToFileURL(path('any/path/index.html')).href);
  await shown('#error', other).toContain('Serve this folder');
});
