import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { toPng, toSvg } from '../../src/draw.js';
import { readCoverage } from '../../src/draw/font-coverage.js';
import { scratchFiles } from '../scratch-files.js';
import { flat } from './awkward.js';
import { readSvg } from './read-svg.js';

const font = (name) => createRequire(import.meta.url).resolve(`dejavu-fonts-ttf/ttf/${name}.ttf`);
const coverage = (bytes) => readCoverage((at, length) => bytes.subarray(at, at + length));
const sizeOf = (png) => [16, 20].map((at) => Buffer.from(png).readUInt32BE(at));
const png = async (word, options) => Buffer.from(await toPng(toSvg(flat([word])), options));

test('a PNG is the size of its SVG times the scale, and shows the words', async () => {
  const svg = toSvg(flat(['pear', 'שלום']));
  const [{ width, height }] = readSvg(svg).elements;
  expect(sizeOf(await toPng(svg))).toEqual([2 * width, 2 * height]);
  expect(sizeOf(await toPng(svg, { scale: 3 }))).toEqual([3 * width, 3 * height]);
  // Two words of one width differ only if their letters are drawn.
  expect((await png('שלום')).equals(await png('עולם'))).toBe(false);
});

test('a font that is given is the first choice', async () => {
  expect((await png('pear', { fonts: [font('DejaVuSerif')] })).equals(await png('pear'))).toBe(
    false,
  );
});

test('a word that no font has is an error, or a warning if one is asked for', async () => {
  const word = 'a\u{d0000}';
  await expect(png(word)).rejects.toThrow(`no font here can draw "${word}" (U+D0000)`);
  const warnings = [];
  await png(word, { onWarning: (message) => warnings.push(message) });
  expect(warnings).toEqual([expect.stringContaining('--font')]);
});

test('a box in a word that needs two fonts is noticed, and a square is no box', async () => {
  // Only the first font has the italic A, only the second the Arabic, and its ligature trips resvg.
  const fonts = [font('DejaVuSerif')];
  await expect(png('𝐴لا', { fonts })).rejects.toThrow('"𝐴لا" (mixed scripts)');
  await expect(png('□▯')).resolves.toBeInstanceOf(Buffer);
});

test('a picture too wide for a PNG gets fewer pixels, and at last an error', async () => {
  expect(sizeOf(await png('m'.repeat(1500)))[0]).toBe(32_000);
  await expect(png('m'.repeat(5000))).rejects.toThrow('too large for a PNG; use SVG');
  await expect(toPng('<p>')).rejects.toThrow('a PNG is made from toSvg');
});

test('a file that is no font is named', async () => {
  const path = scratchFiles({ 'notes.ttf': 'not a font' });
  await expect(png('a', { fonts: [path('notes.ttf')] })).rejects.toThrow('notes.ttf: this is not');
  await expect(png('a', { fonts: [path('none.ttf')] })).rejects.toThrow('none.ttf: no such file');
});

test("a font's coverage is read from either kind of table", () => {
  const has = (name, text) =>
    [...text].map((one) => coverage(readFileSync(font(name)))(one.codePointAt(0)));
  expect(has('DejaVuSans', 'aש😀猫')).toEqual([true, true, true, false]);
  expect(has('DejaVuSans-ExtraLight', 'aé😀猫')).toEqual([true, true, false, false]);
});

test('a damaged font has some coverage or none, and never a crash', () => {
  const whole = readFileSync(font('DejaVuSans-ExtraLight'));
  const cmap = whole.readUInt32BE(whole.indexOf('cmap') + 8);
  const place = fc.oneof(
    fc.nat(400),
    fc.nat(600).map((at) => cmap + at),
  );
  const changes = fc.array(fc.tuple(place, fc.nat(255)), { maxLength: 8 });
  const property = fc.property(changes, fc.nat(2 * cmap + 4000), (changes, length) => {
    const bytes = Buffer.from(whole.subarray(0, length));
    for (const [at, value] of changes) bytes[at] = value;
    expect([true, false, undefined]).toContain(coverage(bytes)?.(0x61));
  });
  fc.assert(property, { seed: 3, numRuns: 300 });
});
