/** The guide's network and its loss in double precision, a sentence at a time. */
import type { GuideShape } from '../../src/grammar/model.js';
import { add, dot, logSoftmax, range, sum, times } from './dense-algebra.js';
import type { Matrix, Vector } from './dense-algebra.js';

const logistic = (x: number): number => 1 / (1 + Math.exp(-x));

/** Each row of `inputs` is the input's part of the input, forget, output and candidate gates. */
export function lstm(inputs: Matrix, recurrent: Matrix): Matrix {
  const size = recurrent.length;
  let cell = range(size).map(() => 0);
  let state = cell;
  return inputs.map((input) => {
    const gates = add(input, times(state, recurrent));
    const gate = (which: number, x: number): number => logistic(gates[which * size + x]);
    cell = cell.map((old, x) => gate(0, x) * Math.tanh(gates[3 * size + x]) + gate(1, x) * old);
    return (state = cell.map((value, x) => gate(2, x) * Math.tanh(value)));
  });
}

/** The least width of each row of the span weights. The output vector and the bias follow. */
const WIDTHS = [1, 2, 3, 4, 5, 6, 7, 8, 9, 12, 16, 24, 32, 48, 64, 96];

export function spanHidden(posts: Matrix, weights: Matrix, i: number, j: number): Vector {
  const width = weights[WIDTHS.findLastIndex((least) => least <= j - i)];
  return width.map((value, x) => Math.max(0, value + posts[i][x] + posts[j][width.length + x]));
}

export function spanOdds(posts: Matrix, weights: Matrix, i: number, j: number): number {
  const [output, [bias]] = weights.slice(WIDTHS.length);
  return dot(spanHidden(posts, weights, i, j), output) + bias;
}

/** The logistic loss of all the spans that a binary tree may either have or lack. */
export function spanLoss(
  words: number,
  odds: (i: number, j: number) => number,
  isGold: (i: number, j: number) => boolean,
): number {
  let loss = 0;
  for (let width = 2; width < words; width++) {
    for (let i = 0, j = width; j <= words; i++, j++) {
      loss -= Math.log(logistic(isGold(i, j) ? odds(i, j) : -odds(i, j)));
    }
  }
  return loss;
}

/** Log probabilities, but for `odds`. */
export interface Judgement {
  tags: Matrix;
  odds(i: number, j: number): number;
  labels(i: number, j: number): { label: Vector; unary: Vector };
}

/** `matrices` are in a model's order. `masks` multiply the input, then each layer's output. */
export function judge(
  shape: GuideShape,
  matrices: Matrix[],
  input: Matrix,
  masks?: Matrix[],
): Judgement {
  const { hidden } = shape;
  const mask = (rows: Matrix, depth: number): Matrix =>
    masks ? rows.map((row, t) => row.map((value, x) => value * masks[depth][t][x])) : rows;
  let rows = mask(input, 0);
  for (let layer = 0; layer < shape.layers; layer++) {
    const [[bias], weights, forward, backward] = matrices.slice(4 * layer);
    const gates = rows.map((row) => add(bias, times(row, weights)));
    const [first, second] = [0, 4 * hidden].map((at) =>
      gates.map((row) => row.slice(at, at + 4 * hidden)),
    );
    const fromRight = lstm(second.toReversed(), backward).toReversed();
    const states = lstm(first, forward).map((state, t) => [...state, ...fromRight[t]]);
    rows = mask(states, layer + 1);
  }
  const [[tagBias], toTags, [postBias], before, after, [labelBias], toLabels, spanWeights] =
    matrices.slice(4 * shape.layers);
  const posts = range(rows.length + 1).map((p) =>
    add(
      postBias,
      times(rows[p - 1]?.slice(0, hidden) ?? [], before),
      times(rows[p]?.slice(hidden) ?? [], after),
    ),
  );
  return {
    tags: rows.map((row) => logSoftmax(add(tagBias, times(row, toTags)).slice(0, shape.tags))),
    odds: (i, j) => spanOdds(posts, spanWeights, i, j),
    labels(i, j) {
      const scores = add(labelBias, times(spanHidden(posts, spanWeights, i, j), toLabels));
      return {
        label: logSoftmax(scores.slice(0, shape.labels)),
        unary: logSoftmax(scores.slice(shape.labels, shape.labels + shape.unaries)),
      };
    },
  };
}

export interface GoldSpan {
  start: number;
  end: number;
  label: number;
  unary: number;
}

export function guideLoss(found: Judgement, tags: number[], spans: GoldSpan[]): number {
  const labelled = spans.map(({ start, end, label, unary }) => {
    const scores = found.labels(start, end);
    return scores.unary[unary] + (end - start > 1 ? scores.label[label] : 0);
  });
  const isGold = (i: number, j: number): boolean =>
    spans.some(({ start, end }) => start === i && end === j);
  const tagged = tags.map((tag, t) => found.tags[t][tag]);
  return spanLoss(tags.length, found.odds, isGold) - sum(tagged) - sum(labelled);
}
