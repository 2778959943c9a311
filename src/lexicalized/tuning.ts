/** Chooses the weight of a factored model's dependency part on held-out trees. */
import { wordsOf } from '../train/held-out.js';
import type { Tree } from '../tree/tree.js';
import type { FactoredModel } from './model.js';
import { LexicalizedParser } from './parser.js';

export interface DevSet {
  /** Gold trees that were not trained on. */
  trees: readonly Tree[];
  /** Scores parses of them. */
  f1: (gold: Tree[], test: Tree[]) => number;
}

const OTHER_WEIGHTS = [0.15, 0.35, 0.9];
const MOST_TREES = 600;
const MOST_WORDS = 40;
/** Another weight must beat the usual one by this much F1, since less is mostly noise. */
const MARGIN = 0.3;

/** Yields shares of its work. */
export function* chooseWeight(model: FactoredModel, heldOut: DevSet): Generator<number, number> {
  const usual = model.dependencies.weight;
  const short = heldOut.trees.filter((tree) => wordsOf(tree).length <= MOST_WORDS);
  const gold = short.filter((_, i) => i % Math.ceil(short.length / MOST_TREES) === 0);
  if (gold.length === 0) return usual;
  const weights = [usual, ...OTHER_WEIGHTS];
  const scores: number[] = [];
  for (const weight of weights) {
    const dependencies = { ...model.dependencies, weight };
    const parser = new LexicalizedParser({ ...model, dependencies });
    const parses: Tree[] = [];
    for (const tree of gold) {
      parses.push(parser.parse(wordsOf(tree)).tree);
      yield 1 / (weights.length * gold.length);
    }
    scores.push(heldOut.f1(gold, parses) + (weight === usual ? MARGIN : 0));
  }
  return weights[scores.indexOf(Math.max(...scores))];
}
