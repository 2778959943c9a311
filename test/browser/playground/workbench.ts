/** The workbench, whose files and counts must agree with the command's. */
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { paragraph, run as textRun, wordFile } from '../../documents/word-file.js';
import { CHECKOUT } from '../../run-espalier.js';
import {
  button,
  choose,
  DESKTOP,
  drop,
  expectAccessible,
  openTab,
  outOfView,
  page,
  path,
  PHONE,
  run,
  saved,
  shown,
  soon,
  textsOf,
  toggle,
} from './site.js';

const MASC = join(CHECKOUT, '../shared/data/treebanks/masc/train.mrg');
const TREES = `( (S (NP-SBJ (NP (NNS Pears)) (PP (IN from) (NP (NNP Kent)))) (VP (VBP ripen))))
(S (NP (NN <img/src/onerror=alert\`1\`>)) (VP (VBZ =sum)))
`;
const FILES = {
  'a.mrg': TREES,
  'b.csv': 'id,text\n7,"The dog barked. It ran."\n8,A cat slept.\n',
  'c.md': '# We left.\n\nThe **old** gardener left.\n',
  'd.docx': wordFile(paragraph(textRun('The plums fell.'))),
};
const tool = (name) => page.getByRole('radio', { name }).check();
const counts = () => shown('#files .file b');

describe('the workbench', () => {
  test('takes dropped treebanks and documents, and lists their trees', async () => {
    for (const [name, contents] of Object.entries(FILES)) writeFileSync(path(name), contents);
    await drop(FILES);
    await counts().toBe('2 3 2 1');
    await shown('#query-status').toBe('8 trees');
    await shown('#tree .phrase').toBe('S NP-SBJ NP PP NP VP');
    await page.press('#rows', 'ArrowDown');
    await shown('#tree .word').toBe('<img/src/onerror=alert`1`> =sum');
    await page.press('#rows', 'End');
    await shown('#sentence').toBe('The plums fell.');
    await page.hover('#tree .phrase >> text=NP');
    expect((await textsOf('#sentence .pointed')).join('')).toBe('The plums');
    expect(await page.locator('main img').count()).toBe(0);
  });

  test('shows matches in context with counts by file, and saves what the command writes', async () => {
    await page.fill('#query', '@NP');
    await shown('#query-status').toBe('10 matches in 8 of 8 trees');
    await counts().toBe('4 3 2 1');
    await shown('#row-2 > *').toBe('a.mrg:1 Pears from Kent ripen');
    await page.click('#files .file >> text=b.csv');
    await shown('#tree .chosen').toMatch(/^NP\S* The dog$/);
    const command = run(['grep', '@NP', ...Object.keys(FILES), '--output', 'csv']);
    expect(String(await saved('Save matches as CSV'))).toBe(command.stdout);
    await expectAccessible();
    await page.fill('#query', 'PP');
    await shown('#query-status').toMatch(/^1 match /);
    expect(String(await saved('Save their trees'))).toBe(`${TREES.split('\n')[0]}\n`);
  });

  test('searches the trees as the switches show them', async () => {
    await page.fill('#query', 'NP-SBJ');
    await shown('#query-status').toMatch(/^7 matches/);
    await shown('#sentence').toBe('Pears from Kent ripen');
    await toggle('Function tags');
    await counts().toBe('0 3 2 1');
    await shown('#sentence').toBe('The dog barked.');
    await page.fill('#query', 'NP-SBJ << Kent');
    await shown('#empty').toBe('Nothing matches.');
    await toggle('Function tags');
    await shown('#query-status').toMatch(/^1 match /);
    await toggle('Function tags');
    await page.fill('#query', '');
    await shown('#query-status').toBe('8 trees');
    await page.press('#rows', 'Home');
    await shown('#tree .phrase').toBe('S NP NP PP NP VP');
    await toggle('Function tags');
  });

  test('previews a script before and after, saves its trees, and places its faults', async () => {
    await tool('Edit');
    await page.fill('#script', 'PP=pp\n\nrelabel pp MOD');
    await shown('#script-status').toBe(
      'The script changes 1 of 8 trees. The rule on line 1 applies 1 time.',
    );
    await shown('#tree .node.changed').toBe('MOD');
    await page.getByRole('radio', { name: 'Before' }).check();
    await shown('#tree .node.changed').toBe('PP');
    const lines = String(await saved('Save all trees'))
      .trimEnd()
      .split('\n');
    expect([lines.length, lines[0]]).toEqual([8, TREES.split('\n')[0].replace('PP', 'MOD')]);
    await page.setViewportSize(PHONE);
    await expectAccessible();
    await page.setViewportSize(DESKTOP);
    await page.fill('#script', 'PP=pp\n\nfrobnicate pp');
    await shown('#script-status').toMatch(/^Line 3\b/);
    await page.fill('#script', 'PP=pp\n\nrelabel pp PP');
    await shown('#script-status').toContain('never ends on the tree on line 1 of a.mrg');
  });

  test('measures complexity for each document, and saves what the command writes', async () => {
    await tool('Complexity');
    await shown('#measures tbody th').toBe('All a.mrg b.csv b.csv c.md d.docx');
    await page.getByLabel('Semicolons').check();
    const command = run(['count', '--complexity', '--semicolons', ...Object.keys(FILES)]);
    expect(String(await saved('Save table as CSV'))).toBe(command.stdout);
    await expectAccessible();
    await tool('Search');
    await button('Remove all').click();
  });

  test('takes pasted brackets and folders, and says what it cannot read and how to mend that', async () => {
    await button('Paste…').click();
    await page.fill('#paste-text', '[S [NP cats] [VP purr]]\n[S [NP dogs] [VP bark]]');
    await button('Add').click();
    await shown('#rows .rest').toBe('cats purr dogs bark');
    await button('Remove Pasted 1').click();
    await drop({ 'a.mrg': TREES });
    await drop({ 'a.mrg': TREES });
    await shown('#files bdi').toBe('a.mrg a (2).mrg');
    await button('Remove all').click();

    mkdirSync(path('folder'));
    const files = {
      '1.mrg.gz': gzipSync('(S (N a) (V b))\n(S (N ) (V c))\n'),
      '2.mrg': Buffer.from('(S (N \xe4\xee\xec))', 'latin1'),
      '3.mrg': Buffer.from('\ufeff(S (N é))', 'utf16le'),
      '4.csv': 'id,answer\n1,Yes.\n',
      '5.pdf': '%PDF-1.7',
      '.DS_Store': '\0',
    };
    for (const [name, contents] of Object.entries(files))
      writeFileSync(path(`folder/${name}`), contents);
    await choose('Add a folder…', path('folder'));
    await shown('#files .error').toMatch(
      /^Line 2, column \d+: .*skipped\. There is no column "text"; name one of "id", "answer"\. This is a PDF file/,
    );
    await page.getByLabel('Not UTF-8').selectOption('windows-1251');
    await page.getByLabel('Column of text').fill('answer');
    await page.keyboard.press('Enter');
    await shown('#rows .rest').toBe('a b дом é Yes.');
    await button('Remove all').click();
  });

  test('loads and searches all of MASC off the page’s thread, a page of rows at a time', async () => {
    const session = await page.context().newCDPSession(page);
    await choose('Add files…', MASC);
    await shown('#query-status').toBe('28,656 trees');
    await page.fill('#query', 'SBARQ');
    const all = readFileSync(MASC, 'utf8').match(/\(SBARQ /g).length;
    await shown('#query-status').toContain(`${all.toLocaleString('en')} matches`);
    expect(await page.locator('#rows > *').count()).toBe(100);
    await page.getByLabel('Row', { exact: true }).fill(String(all));
    await page.keyboard.press('Enter');
    await soon(() => page.getAttribute('#rows [aria-selected=true]', 'id')).toBe(`row-${all - 1}`);
    await shown('#tree .node.chosen').toBe('SBARQ');
    expect(await outOfView()).toEqual([]);
    // The trees alone take some 70 MB.
    await session.send('HeapProfiler.collectGarbage');
    expect((await session.send('Runtime.getHeapUsage')).usedSize).toBeLessThan(30e6);
    await button('Remove all').click();
    await openTab('Parse');
  });
});
