/** What the parsing oracles are given, and the names by which they tell one tree from another. */
import type { Backbone } from '../../src/grammar/backbone.js';
import type { Blocks } from '../../src/grammar/blocks.js';
import type { Span } from '../../src/tree/binarize.js';
import { range } from './dense-algebra.js';

/** The substates of one rule's symbols, with their value and its place in the blocks. */
export interface SplitRule {
  x: number;
  y: number;
  z: number;
  value: number;
  index: number;
}

export interface SplitGrammar {
  backbone: Backbone;
  substates: ArrayLike<number>;
  /** By rule of the backbone. */
  rules: SplitRule[][];
}

export interface Sentence {
  goal: number;
  /** By word, tag and substate. */
  emissions: number[][][];
  /** The factor on building substate `x` of an item's bottom or unary layer. */
  weight(i: number, j: number, symbol: number, layer: number, x: number): number;
}

export function splitGrammar(backbone: Backbone, blocks: Blocks): SplitGrammar {
  const { substates, quadStarts, quads, values } = blocks;
  let next = 0;
  const rules = [...backbone.parents].map((parent, rule) =>
    range(substates[parent])
      .flatMap((x) =>
        [...quads.subarray(quadStarts[rule], quadStarts[rule + 1])].flatMap((quad) =>
          range(4).map((lane) => ({ x, y: quad >> 8, z: (quad & 255) + lane, index: next++ })),
        ),
      )
      .map((entry) => ({ ...entry, value: values[entry.index] }))
      .filter(({ value }) => value > 0),
  );
  return { backbone, substates, rules };
}

export function layerName(i: number, j: number, symbol: number, layer: number): string {
  return `${i}-${j} symbol ${symbol} layer ${layer}`;
}

/** A tree is a set of *steps*: rules over spans, with no substates. Each span has a unary step. */
export const stepName = {
  word: (i: number, tag: string): string => `${i} is ${tag}`,
  binary: (i: number, k: number, j: number, labels: string[]): string =>
    `${i}-${k}-${j} ${labels.join(' ')}`,
  unary: (i: number, j: number, labels: string[]): string => `${i}-${j} ${labels.join(' over ')}`,
};

/** The labels of a rule from its parent down, or from its parent rightward. */
export function ruleLabels(backbone: Backbone, rule: number): string[] {
  const { labels, parents, lefts, rights, chains, binaries } = backbone;
  const between = rule < binaries ? [labels[lefts[rule]]] : chains[rule - binaries];
  return [labels[parents[rule]], ...between, labels[rights[rule]]];
}

export function stepsOf(spans: readonly Span[]): Set<string> {
  const tops: { end: number; label: string }[] = [];
  const steps = new Set<string>();
  for (const { start, end, label, above } of spans) {
    if (end - start === 1) steps.add(stepName.word(start, label));
    else {
      const [left, right] = tops.splice(-2);
      steps.add(stepName.binary(start, left.end, end, [label, left.label, right.label]));
    }
    steps.add(stepName.unary(start, end, [...above, label]));
    tops.push({ end, label: above[0] ?? label });
  }
  return steps;
}
