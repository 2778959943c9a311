import { expect, test } from 'vitest';
import { PairColumns } from '../../src/bitext/columns.js';
import { wordsOf } from '../../src/bitext/pair.js';
import { readPairs } from '../../src/bitext.js';
import { scratchFiles } from '../scratch-files.js';
import { expectResultOrTypedError } from '../edited-text.js';

/** The words of each pair that has any, and the warnings without the file's name. */
async function read(text, name = 'pairs.txt', options = {}) {
  const path = scratchFiles({ [name]: text })(name);
  const warnings = [];
  const onWarning = (message) => warnings.push(message.replace(`${path}:`, ''));
  const pairs = (await readPairs(path, { ...options, onWarning }))
    .map(wordsOf)
    .map(({ source, target }) => `${source.join(' ')} | ${target.join(' ')}`);
  return { pairs: pairs.filter((words) => words !== ' | '), warnings };
}

test.each([
  ["Don't go!\t¡No te vayas!", "Do n't go ! | ¡ No te vayas !"],
  ["The water?\t¿L'eau?", "The water ? | ¿ L' eau ?"],
  ['Go. ||| Ve.', 'Go . | Ve .'],
  ['1276\tGo.\t2481\tVe.', 'Go . | Ve .'],
  ['Go.\tVe.\tCC-BY 2.0 Attribution: somebody', 'Go . | Ve .'],
  ['"Say ""hi"""\t"Di ""hola"""', 'Say " hi " | Di " hola "'],
  ['Go now.\tVe ya.\t0-0 1-1', 'Go now. | Ve ya.'],
  ['Water\t水。', 'Water | 水 。'],
])('the line %j has the words %j', async (line, words) => {
  expect((await read(line)).pairs).toEqual([words]);
});

test('a file in UTF-16 with CRLF and a blank line gives a pair for each line', async () => {
  const path = scratchFiles({ 'a.tsv': Buffer.from('\ufeffYes\tSí\r\n\r\nNo\tNo', 'utf16le') });
  expect(await readPairs(path('a.tsv'))).toEqual([
    { source: 'Yes', target: 'Sí' },
    { source: [], target: [] },
    { source: 'No', target: 'No' },
  ]);
});

test.each([
  ['a\tx\nb, y\n', undefined, /a\.tsv:2: this line has no tab/],
  ['a\tx\t0-1\n', undefined, /a\.tsv:1: the link 0-1 lies outside this pair of 1 and 1 words/],
  ['a\tx\n', '0:0\n', /a\.tsv:1: "0:0" is not a link/],
  ['a\tx\nb\ty\n', '0-0\n', /links: it must have a line for each of .*a\.tsv, but has only 1/],
  ['a\tx\n', '0-0\n0-0\n', /links: .* but has 2, not 1/],
])('the file %j with the links %j is refused', async (text, links, message) => {
  const path = scratchFiles({ 'a.tsv': text, links: links ?? '' });
  await expect(readPairs(path('a.tsv'), { alignments: links && path('links') })).rejects.toThrow(
    message,
  );
});

test('a mutated line gives words or a typed error', () => {
  expectResultOrTypedError('"A ""cat"""\tun gato .\t0-0 1?1', (text) => {
    const { source, target } = wordsOf(new PairColumns().pairOf(text.split('\t')));
    expect([...source, ...target].filter((word) => word.trim() === '')).toEqual([]);
  });
});

test.each([
  ['every cell quoted', '"Go."\t"Ve."\n"Yes, sir."\t"Sí, señor."', /^1: every cell has quotation/],
  ['a header', 'English\tSpanish\nGo.\tVe.\nYes, sir.\tSí, señor.', /^1: .* header/],
  ['comments above it', '# Exported, 2020\nGo.\tVe.\nYes, sir.\tSí, señor.', /^1: .* comments$/],
  ['a header of codes', 'en\tes\nGo.\tVe.\nYes, sir.\tSí, señor.', /^1: .* header/],
  ['row numbers', '1\tGo.\tVe.\n2\tYes, sir.\tSí, señor.', /^1: .* row numbers/],
  [
    'numbers and quotes',
    '1\t"Go."\t"Ve."\n2\t"Yes, sir."\t"Sí, señor."',
    /quotation.*\n.*row numbers/,
  ],
  [
    'ids under a header',
    'id\tsource\ttarget\nab-x\tGo.\tVe.\nab-y\tYes, sir.\tSí, señor.',
    /header/,
  ],
  ['commas', 'Go.,Ve.\r\n"Yes, sir.","Sí, señor."\r\n,\r\n', /^1: .* each comma$/],
  ['semicolons', 'Go.;Ve.\nYes, sir.;Sí, señor.', /^1: .* each semicolon$/],
  ["Excel's first line", 'sep=;\nGo.;Ve.\nYes, sir.;Sí, señor.', /^$/],
  ["pandas' index", ',en,es\n0,Go.,Ve.\n1,"Yes, sir.","Sí, señor."', /^1: .* header[^\n]*$/],
  ['a line break in a cell', '"Go.","Ve."\n"Yes,\nsir.","Sí, señor."\n', /^$/],
  ['spaces after the commas', '"Go.", "Ve."\n"Yes, sir.", "Sí, señor."', /^$/],
])('a spreadsheet with %s reads as the clean file', async (_, text, warning) => {
  const { pairs, warnings } = await read(text);
  expect(pairs).toEqual(['Go . | Ve .', 'Yes , sir . | Sí , señor .']);
  expect(warnings.join('\n')).toMatch(warning);
});

test.each([
  ['Go.\tVe.\n"No."\t"No."', '" No . " | " No . "'],
  ['"Hi."\t"Hola."\nGo.\tVe.\n"No."\t"No."', '" No . " | " No . "'],
  ['"Hi."\t"Hola."\n"No," I said.\t"No", dije.', '" No , " I said . | " No " , dije .'],
  ['a\tb\nc\td\ne\tf\n12\tdoce\tCC-BY', '12 | doce'],
  ['1999\t1999\t0-0', '1999 | 1999'],
  ['source\tfuente', 'source | fuente'],
  ['in\ten', 'in | en'],
  ['Go.\tVe.\nEnglish\tInglés', 'English | Inglés'],
])('in %j, the last pair only looks like a spreadsheet', async (text, last) => {
  expect((await read(text)).pairs.at(-1)).toBe(last);
});

test.each([
  ['Hello, world.\n', /:1: this line has no tab .* end the file name in .csv/],
  ['Go.\tVe.\n"Yes,\nsir."\tSí.', /:2: .* a quoted cell runs over several lines/],
  ['Go.,Ve.\nYes, sir.,Sí.', /:2: this row has 3 cells, but the first has 2/],
  ['Go.,Ve.\n"Yes,Sí\nNo,No', /:2: a quotation mark opens a cell and is never closed/],
])('%j is refused with its cause', async (text, message) => {
  await expect(read(text)).rejects.toThrow(message);
});

test('a quotation mark that is never closed costs only its own line', async () => {
  const { pairs } = await read('a,b\n"c,d\ne,f\n"g",h\n', 'pairs.csv', { skipBad: true });
  expect(pairs).toEqual(['a | b', 'e | f', 'g | h']);
});
