import fc from 'fast-check';
import { expect, test } from 'vitest';
import { toSvg } from '../../src/draw.js';
import { readTrees } from '../../src/formats/read-trees.js';
import { leaves } from '../../src/tree/tree.js';
import { flat, MARKUP, nested, treesOf } from './awkward.js';
import { readSvg } from './read-svg.js';

const [TREE] = readTrees('(S (NP (DT The) (NN 猫)) (VP (VBD said) (UH שלום)))');

test('markup in words, labels and captions stays text', () => {
  const { texts, elements } = readSvg(toSvg(flat(MARKUP), { captions: ['<b>&'] }));
  expect([texts('word'), texts('tag'), texts('caption')]).toEqual([MARKUP, MARKUP, ['<b>&']]);
  expect(new Set(elements.map(({ name }) => name))).toEqual(
    new Set(['svg', 'rect', 'g', 'path', 'text']),
  );
});

test('any text gives well-formed XML, with each word under its own tag', () => {
  const unit = fc.integer({ min: 0, max: 0xffff }).map((code) => String.fromCharCode(code));
  const text = fc.string({
    unit: fc.oneof(unit, fc.constantFrom(...'<>&"\0\x1b\n')),
    minLength: 1,
  });
  const property = fc.property(treesOf(text, text), (tree) => {
    const svg = toSvg(tree, { direction: 'ltr' });
    const { ofClass } = readSvg(svg);
    const places = ofClass('word').map(({ x }) => Number(x));
    expect(svg.isWellFormed()).toBe(true);
    expect(places).toHaveLength(leaves(tree).length);
    expect(places).toEqual(ofClass('tag').map(({ x }) => Number(x)));
    expect(places).toEqual([...new Set(places)].sort((a, b) => a - b));
  });
  fc.assert(property, { seed: 2, numRuns: 150 });
});

test('a right-to-left sentence starts on the right', () => {
  const words = readSvg(toSvg(flat(['שלום', 'עולם', '2']))).ofClass('word');
  const fromLeft = words.sort((a, b) => a.x - b.x).map(({ text }) => text);
  expect(fromLeft).toEqual(['2', 'עולם', 'שלום']);
});

test('several trees make one document, which is tall enough for them', () => {
  const [one, two] = [TREE, [TREE, TREE]].map((trees) => readSvg(toSvg(trees)));
  expect(two.texts('word')).toEqual([...one.texts('word'), ...one.texts('word')]);
  expect(Number(two.elements[0].height)).toBeGreaterThan(1.9 * one.elements[0].height);
});

test("a highlight's band holds the node's words and no others", () => {
  const { elements, ofClass } = readSvg(toSvg(TREE, { highlight: [TREE.children[0].children[1]] }));
  expect(ofClass('match')).toHaveLength(1);
  const { x, width } = elements[elements.indexOf(ofClass('match')[0]) + 2];
  const inside = ofClass('word').filter((word) => +word.x > +x && +word.x < +x + +width);
  expect(inside.map(({ text }) => text)).toEqual(['said', 'שלום']);
});

test('the deepest tree, and a token of 20,000 characters, are drawn', () => {
  expect(readSvg(toSvg(nested(1000))).texts('word')).toHaveLength(1001);
  expect(readSvg(toSvg(flat(['x'.repeat(20_000)]))).texts('word')[0]).toHaveLength(20_000);
});
