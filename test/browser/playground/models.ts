/** The accurate model, the cache, and users' own models. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { loadParser, readTrees, saveModel, train } from '../../../src/index.js';
import { readSvg } from '../../draw/read-svg.js';
import { CHECKOUT } from '../../run-espalier.js';
import { toyTreebank } from '../../toy-treebank.js';
import {
  address,
  button,
  choose,
  drop,
  faults,
  openTab,
  page,
  path,
  requests,
  saved,
  shown,
  soon,
} from './site.js';

const GRAMMAR = join(CHECKOUT, '../shared/data/berkeley/masc-2-cycles.gr');
const [PEAR, PLACE] = ['(NP (DT the) (NN pear))', '(PP (IN near) (NP (DT a) (NN wall)))'];
/** The same words in two trees, so that the model is in doubt. */
const AMBIGUOUS = [`${PEAR} ${PLACE}`, ...Array(5).fill(`(NP ${PEAR} ${PLACE})`)]
  .map((rest) => `(ROOT (S (NP (PRP she)) (VP (VBD saw) ${rest}) (. .)))\n`)
  .join('');
const toy = readTrees((toyTreebank(100) + AMBIGUOUS.repeat(8)).replaceAll('(NP', '(<b>NP'));
await saveModel(await train(toy, { cycles: 1, guide: 'none', threads: 1 }), path('toy.espalier'));

const downloads = (name) => requests.filter((request) => request.includes(`/${name}?v=`)).length;

describe('models', () => {
  test('the accurate one is fetched only on request, with progress, and each only once', async () => {
    await page.fill('#text', 'The dog barked.');
    expect(requests.join()).not.toContain('model-large');
    for (const [choice, name] of [
      ['Accurate', 'model-large'],
      ['Default', 'model'],
      ['Accurate', 'model-large'],
    ]) {
      await page.getByLabel('Model', { exact: true }).selectOption(`${choice} model`);
      await shown('#model').toContain(`${name}.espalier is`);
    }
    expect(await page.evaluate('[...seen].join()')).toMatch(
      /the accurate model: [\d.]+ of \d\d\.\d MB/,
    );
    await shown('#brackets').toBe('(ROOT (S (NP (DT The) (NN dog)) (VP (VBD barked)) (. .)))');
    await soon(() => page.url()).toContain('model=accurate');
    // The page has been loaded twice by now.
    expect(['model.espalier', 'model-large.espalier'].map(downloads)).toEqual([1, 1]);
  });

  test("a user's model can be dropped, and each search's edges are counted as the library does", async () => {
    const text = 'the old pear fell .';
    await drop({ toy: readFileSync(path('toy.espalier')) });
    await page.fill('#text', text);
    await shown('#tree .phrase').toBe('ROOT S <b>NP VP');
    await shown('#tree .word').toBe(text);
    expect(await page.getByRole('switch', { name: 'Traces' }).isDisabled()).toBe(true);
    await openTab('Pruning and searches');
    await button('Compare the searches').click();
    await shown('#searches-status').toBe('5 searches compared.');
    const pushed = [];
    for (const search of ['ucs', 'astar', 'hastar', 'bhastar', 'agenda-ctf']) {
      pushed.push((await loadParser(path('toy.espalier'), { search })).parse(text)[0].stats.pushed);
    }
    await shown('#searches strong').toBe(pushed.join(' '));
    expect(await page.locator('#searches svg').count()).toBe(5);
    await openTab('Parse');
  });

  test('another attachment is told and marked, and a doubt is shown but not saved', async () => {
    await page.fill('#text', 'she saw the pear near a wall .');
    const name = /“near a wall” attaches to “\w+”, not to “\w+”/;
    await page.getByRole('radio', { name }).first().check();
    await shown('#tree .changed').toBe('PP near a wall');
    await choose('Load a model…', path('toy.espalier'));
    await soon(() => page.getByRole('radio').first().isChecked()).toBe(true);
    await shown('#tree .doubt').toMatch(/\d%/);
    expect(readSvg(String(await saved('Save SVG'))).texts('doubt')).toEqual([]);
    expect(String(await saved('Save LaTeX'))).not.toMatch(/\d\\%/);
  });

  test('a file that is no model is named, and the model stays', async () => {
    writeFileSync(path('notes.txt'), 'no model');
    await choose('Load a model…', path('notes.txt'));
    await shown('#alert-text').toMatch(/^notes\.txt: /);
    await page.fill('#text', 'a bird slept .');
    await shown('#brackets').toContain('(<b>NP (DT a) (NN bird))');
  });

  test('a Berkeley grammar loads', async () => {
    await choose('Load a model…', GRAMMAR);
    await shown('#model').toContain('masc-2-cycles.gr is a Berkeley grammar');
    await shown('#brackets').toBe((await loadParser(GRAMMAR)).parse('a bird slept .')[0].brackets);
    await openTab('Pruning and searches');
    await shown('#levels :is(b, .note)').toMatch(/G2 \d+ of 6 spans Output/);
  });

  test('all that sent nothing, asked for nothing but the site’s own files, and raised no error', () => {
    const names = requests
      .filter((request) => !request.startsWith('GET blob:'))
      .map((request) => request.replace(`GET ${address}`, '').replace(/\?v=[\da-f]{32}$/, ''));
    expect([...new Set(names)].sort().join(' ')).toBe(
      ' icon.svg main.js model-large.espalier model.espalier style.css worker.js',
    );
    expect(faults).toEqual([]);
  });
});
