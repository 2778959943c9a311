/** The compact layout, folds, fitting, and arcs in several lines. */
import { expect, test } from 'vitest';
import { arcPanel } from '../../src/draw/arcs.js';
import { descendantsOf, displayTreeOf } from '../../src/draw/display-tree.js';
import { svgDocument } from '../../src/draw/svg.js';
import { fitTree, LEAST_SCALE } from '../../src/draw/tree/fit.js';
import { edgesOf, heightOf } from '../../src/draw/tree/paint.js';
import { ALIGNED, COMPACT, labelWidth, sceneOf } from '../../src/draw/tree/scene.js';
import { readTrees } from '../../src/formats/read-trees.js';
import { leaves } from '../../src/tree/tree.js';
import { randomTrees } from '../oracles/random-trees.js';
import { readSvg } from './read-svg.js';

const TREES = randomTrees(25, 7, 30);
for (const tree of TREES)
  leaves(tree).forEach((leaf, i) => (leaf.word = 'm'.repeat(1 + ((i * 7) % 9))));
const displayOf = (brackets) => displayTreeOf(readTrees(brackets, { raw: true })[0], {});
const wordsOf = (node) => [...node.words, ...node.children.flatMap(wordsOf)];

function clashesIn({ nodes, style, width }) {
  const boxes = nodes.flatMap((node) => [
    { ...node, width: labelWidth(node.display, style) },
    ...node.words,
  ]);
  const meet = (a, b) =>
    Math.abs(a.y - b.y) < style.sizes.word && Math.abs(a.x - b.x) < (a.width + b.width) / 2;
  const isOutside = (box) => Math.abs(box.x - width / 2) + box.width / 2 > width / 2 + 1;
  return boxes.filter((a, i) => isOutside(a) || boxes.slice(0, i).some((b) => meet(a, b))).length;
}

test.each([
  ['compact', COMPACT],
  ['compact with close rows', { ...COMPACT, row: 25 }],
  ['aligned', ALIGNED],
])('%s: no text lies on another, with any phrases folded, and every word is drawn', (_, style) => {
  for (const tree of TREES) {
    const display = displayTreeOf(tree, {});
    const phrases = descendantsOf(display.top).filter(({ children }) => children.length > 0);
    for (const every of [Infinity, 5]) {
      const nodes = new Set(phrases.filter((_, i) => i % every === 4 && every < Infinity));
      const scene = sceneOf(display, style, { nodes, aspect: 1.2 });
      expect(clashesIn(scene)).toBe(0);
      expect(wordsOf(scene.nodes[0]).map(({ leaf }) => leaf.source)).toEqual(leaves(tree));
    }
  }
});

test.each(['ltr', 'rtl'])('compact, %s: the words keep their order, in less width', (direction) => {
  let saved = 0;
  for (const tree of TREES) {
    const display = displayTreeOf(tree, { direction });
    const scene = sceneOf(display, COMPACT);
    const read = wordsOf(scene.nodes[0]).sort((a, b) =>
      direction === 'ltr' ? a.x - b.x : b.x - a.x,
    );
    expect(read.every(({ leaf }, i) => leaf.source === leaves(tree)[i])).toBe(true);
    saved += sceneOf(display, { ...COMPACT, isCompact: false }).width - scene.width;
  }
  expect(saved).toBeGreaterThan(50 * TREES.length);
});

test("nothing stands beneath a trace, and its line goes when the trace's phrase is folded", () => {
  const display = displayOf(
    '(S (NP-1 (N It)) (VP (NP (-NONE- *-1)) (PP (PP (PP (PP (P incomprehensibilities)))))))',
  );
  const { nodes, links } = sceneOf(display, COMPACT);
  const long = wordsOf(nodes[0]).at(-1);
  expect(long.x - long.width / 2).toBeGreaterThan(links[0].trace.x);
  const folds = { nodes: new Set([display.top.children[1]]), aspect: 8 };
  expect(sceneOf(display, COMPACT, folds).links).toEqual([]);
});

test('a tree is fitted into a small box at a legible scale, and the wanted node is unfolded first', () => {
  const box = { width: 370, height: 420 };
  for (const tree of TREES.slice(0, 8)) {
    const { scene, scale } = fitTree(displayTreeOf(tree, {}), COMPACT, box);
    expect(scale).toBeGreaterThanOrEqual(LEAST_SCALE);
    expect(
      Math.max((scale * scene.width) / box.width, (scale * heightOf(scene)) / box.height),
    ).toBeLessThan(1.001);
  }
  const display = displayOf(`(S ${'(NP (A several) (A lengthy) (N phrases)) '.repeat(4)})`);
  for (const wanted of [display.top.children[0], display.top.children[3]]) {
    const { folds } = fitTree(display, COMPACT, box, { wanted: [wanted.children[0]] });
    expect([folds.nodes.size > 0, folds.nodes.has(wanted)]).toEqual([true, false]);
  }
});

test.each([2000, 370])('a phrase that is to stay folded does, in a box %d wide', (width) => {
  const display = displayOf(`(S ${'(NP (A several) (A lengthy) (N phrases)) '.repeat(4)})`);
  const folded = [display.top.children[3]];
  const { folds, scale } = fitTree(display, COMPACT, { width, height: 420 }, { folded });
  expect([folds.nodes.has(folded[0]), scale >= LEAST_SCALE]).toEqual([true, true]);
  expect(folds.nodes.size === 1).toBe(width === 2000);
});

test('edges that would run together turn square corners, and the others slant', () => {
  const slantsUnderTop = (words) => {
    const { nodes, style } = sceneOf(displayOf(`(S ${'(N word) '.repeat(words)})`), COMPACT);
    return edgesOf([nodes[0]], style).includes('L');
  };
  expect([3, 20].map(slantsUnderTop)).toEqual([true, false]);
});

test('a tree that fits in no way is left unfolded', () => {
  const { folds, scale } = fitTree(displayOf(`(S ${'(N word) '.repeat(600)})`), COMPACT, {
    width: 300,
    height: 200,
  });
  expect([folds.nodes.size, scale < LEAST_SCALE]).toEqual([0, true]);
});

test.each(['ltr', 'rtl'])(
  'arcs, %s: lines keep to the width, and an arc between two is labelled in both',
  (direction) => {
    const words = Array.from({ length: 12 }, (_, i) => ({
      text: `w${i}`,
      upos: 'X',
      head: i,
      relation: `r${i}`,
    }));
    const panel = arcPanel(words, { width: 300, direction });
    const { texts, elements } = readSvg(svgDocument(panel, 'arcs'));
    const lines = elements.filter(({ transform }) => transform?.startsWith('translate(0 ')).length;
    expect([panel.width <= 300, lines > 1]).toEqual([true, true]);
    expect(texts('word').toSorted()).toEqual(words.map(({ text }) => text).sort());
    expect(texts('word')[0] === 'w0').toBe(direction === 'ltr');
    expect(texts('relation')).toHaveLength(words.length + lines - 1);
  },
);
