/**
 * Fits the maps from posteriors to confidence, by logistic regression on held-out trees (Platt
 * 1999). A posterior is too sure of itself, above all when a guide's evidence is multiplied in.
 */
import { logOdds, type ScoredTree } from '../chart/decode/annotate.js';
import { bracketsOf, scoredLabel } from '../eval/brackets.js';
import { PUNCTUATION_TAGS } from '../eval/words.js';
import type { Calibration, LogisticMap, LatentModel } from '../grammar/model.js';
import { SentenceParser } from '../latent/sentence-parser.js';
import { leaves, type Tree } from '../tree/tree.js';
import { wordsOf } from './held-out.js';

/** A node of a parse, judged against the gold tree. */
export interface JudgedNode {
  /** What the parser gave it. */
  confidence: number;
  /** Whether the gold tree has it. */
  isRight: boolean;
}

/** A map is fitted only to at least this many right nodes, and as many wrong ones. */
const LEAST_OF_EACH = 20;
const NEWTON_STEPS = 25;

/** The brackets that `espalier eval` counts. */
export function judgePhrases(parsed: ScoredTree, gold: Tree): JudgedNode[] {
  const counted = leaves(gold).map(({ label }) => !PUNCTUATION_TAGS.includes(label));
  const keyOf = (label: string, start: number, end: number): string =>
    `${scoredLabel(label)} ${start} ${end}`;
  const unmatched = bracketsOf(gold.children, counted, (label) => label).map(
    ({ label, start, end }) => keyOf(label, start, end),
  );
  // Each node is labelled with its number, so that its bracket leads back to it.
  const nodes: ScoredTree[] = [];
  const numbered = (node: ScoredTree): Tree => ({
    ...node,
    label: String(nodes.push(node) - 1),
    children: node.children.map(numbered),
  });
  return bracketsOf(parsed.children.map(numbered), counted, (number) => number).map(
    ({ label, start, end }) => {
      const node = nodes[Number(label)];
      const match = unmatched.indexOf(keyOf(node.label, start, end));
      if (match >= 0) unmatched.splice(match, 1);
      return { confidence: node.confidence!, isRight: match >= 0 };
    },
  );
}

function judgeTags(parsed: ScoredTree, gold: Tree): JudgedNode[] {
  const wanted = leaves(gold);
  return leaves(parsed).map((leaf: ScoredTree, i) => ({
    confidence: leaf.confidence!,
    isRight: leaf.label === wanted[i].label,
  }));
}

/** Null if there are too few nodes, or if confidence does not rise with being right. */
export function fitLogistic(nodes: readonly JudgedNode[]): LogisticMap | null {
  const right = nodes.filter(({ isRight }) => isRight).length;
  if (Math.min(right, nodes.length - right) < LEAST_OF_EACH) return null;
  const xs = nodes.map(({ confidence }) => logOdds(confidence));
  let [slope, intercept] = [0, 0];
  for (let step = 0; step < NEWTON_STEPS; step++) {
    // The gradient and the Hessian start with a weak prior, which keeps separable data finite.
    let [bySlope, byIntercept, xx, x1, ones] = [slope, intercept, 1, 0, 1];
    xs.forEach((x, i) => {
      const p = 1 / (1 + Math.exp(-slope * x - intercept));
      const [error, weight] = [p - Number(nodes[i].isRight), p * (1 - p)];
      bySlope += error * x;
      byIntercept += error;
      xx += weight * x * x;
      x1 += weight * x;
      ones += weight;
    });
    const determinant = xx * ones - x1 * x1;
    slope -= (ones * bySlope - x1 * byIntercept) / determinant;
    intercept -= (xx * byIntercept - x1 * bySlope) / determinant;
  }
  const rounded = (value: number): number => Math.round(value * 1000) / 1000;
  return rounded(slope) > 0 ? { slope: rounded(slope), intercept: rounded(intercept) } : null;
}

/** For the default search, with the guide or without it. */
export function calibrate(
  model: LatentModel,
  trees: readonly Tree[],
  { guide }: { guide: boolean },
): Calibration {
  const parser = new SentenceParser(
    { ...model, calibration: undefined },
    { guide, confidence: true },
  );
  const parses = trees.map((gold) => parser.parse(wordsOf(gold)).tree);
  const fit = (judge: typeof judgeTags): LogisticMap | null =>
    fitLogistic(parses.flatMap((parsed, t) => judge(parsed, trees[t])));
  return { phrases: fit(judgePhrases), tags: fit(judgeTags) };
}
