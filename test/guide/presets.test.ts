import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { decodeModel } from '../../src/grammar/model-file.js';
import { SentenceParser } from '../../src/latent/sentence-parser.js';

const file = new URL('../fixtures/version-3/lstm.espalier', import.meta.url);
const model = decodeModel(new Uint8Array(readFileSync(file)));
const { encoder } = model.guide;

function scoreWith(change, preset) {
  const own = { ...model, guide: { ...model.guide, encoder: { ...encoder, ...change } } };
  const parser = new SentenceParser(own, { preset, search: 'exhaustive' });
  return parser.parse(['bird', 'the', 'saw', 'old', '.']).score;
}

test('only the fast preset stops after the quick layers', () => {
  const [shallow, deep] = [1, 2].map((depth) =>
    scoreWith({ layers: encoder.layers.slice(0, depth) }),
  );
  expect(shallow).not.toBe(deep);
  expect(scoreWith({ quickLayers: 1 }, 'fast')).toBe(shallow);
  expect(scoreWith({ quickLayers: 1 }, 'balanced')).toBe(deep);
  expect(scoreWith({ quickLayers: undefined }, 'fast')).toBe(deep);
});

test("a schedule's own level chooses the tree, and the others keep the last", () => {
  const stored = new URL('../fixtures/version-1.espalier', import.meta.url);
  const split = decodeModel(new Uint8Array(readFileSync(stored)));
  const coarse = { first: 'guide', beam: 10, passes: [], grammars: 1, productBeam: 10, level: 0 };
  const guided = { ...split.pruning.guided, fast: coarse };
  const own = { ...split, pruning: { ...split.pruning, guided } };
  const words = 'the dog saw a bird with the telescope in the park .'.split(' ');
  const score = (chosen, preset, override) =>
    new SentenceParser(chosen, { preset }, override).parse(words).score;
  expect(score(own, 'fast')).toBe(score(split, 'fast', coarse));
  expect(score(own, 'fast')).not.toBe(score(own, 'fast', { level: split.hierarchy.length }));
  expect(score(own, 'balanced')).toBe(score(split, 'balanced'));
});
