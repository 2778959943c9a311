/** Every derivation of a sentence, one by one. Exponential, and as plain as can be. */
import { BOTTOM, UNARY } from '../../src/wasm/generated/chart.js';
import { range } from './dense-algebra.js';
import { layerName, ruleLabels, stepName } from './split-grammar.js';
import type { Sentence, SplitGrammar } from './split-grammar.js';

export interface Derivation {
  weight: number;
  steps: string[];
  layers: string[];
}

export function derivations(grammar: SplitGrammar, sentence: Sentence): Derivation[] {
  const { backbone } = grammar;
  const { parents, lefts, rights, labels, tags } = backbone;
  const rulesOf = (symbol: number, x: number, isUnary: boolean) =>
    grammar.rules.flatMap((list, rule) =>
      parents[rule] === symbol && lefts[rule] < 0 === isUnary
        ? list.filter((entry) => entry.x === x).map((entry) => ({ ...entry, rule }))
        : [],
    );
  const join = (weight: number, step: string, layers: string[], ...parts: Derivation[]) => ({
    weight: parts.reduce((product, part) => product * part.weight, weight),
    steps: [step].concat(...parts.map((part) => part.steps)),
    layers: layers.concat(...parts.map((part) => part.layers)),
  });

  function bottoms(i: number, j: number, symbol: number, x: number): Derivation[] {
    const weight = sentence.weight(i, j, symbol, BOTTOM, x);
    const layers = [layerName(i, j, symbol, BOTTOM)];
    if (weight === 0) return [];
    if (symbol < tags && j - i === 1) {
      const step = stepName.word(i, labels[symbol]);
      return [join(weight * sentence.emissions[i][symbol][x], step, layers)];
    }
    return range(j)
      .slice(i + 1)
      .flatMap((k) =>
        rulesOf(symbol, x, false).flatMap(({ rule, y, z, value }) => {
          const step = stepName.binary(i, k, j, ruleLabels(backbone, rule));
          const seconds = tops(k, j, rights[rule], z);
          return tops(i, k, lefts[rule], y).flatMap((first) =>
            seconds.map((second) => join(weight * value, step, layers, first, second)),
          );
        }),
      );
  }

  function tops(i: number, j: number, symbol: number, x: number): Derivation[] {
    const weight = sentence.weight(i, j, symbol, UNARY, x);
    const layers = [layerName(i, j, symbol, UNARY)];
    const none = stepName.unary(i, j, [labels[symbol]]);
    const raised = (weight > 0 ? rulesOf(symbol, x, true) : []).flatMap(({ rule, z, value }) => {
      const step = stepName.unary(i, j, ruleLabels(backbone, rule));
      return bottoms(i, j, rights[rule], z).map((under) =>
        join(weight * value, step, layers, under),
      );
    });
    return [...bottoms(i, j, symbol, x).map((under) => join(1, none, [], under)), ...raised];
  }

  const { goal, emissions } = sentence;
  return range(grammar.substates[goal]).flatMap((x) => tops(0, emissions.length, goal, x));
}

/** Every unlabelled binary tree over a span, as a list of its spans. */
export function bracketings(i: number, j: number): [number, number][][] {
  if (j - i === 1) return [[[i, j]]];
  return range(j)
    .slice(i + 1)
    .flatMap((k) =>
      bracketings(i, k).flatMap((left) =>
        bracketings(k, j).map((right): [number, number][] => [[i, j], ...left, ...right]),
      ),
    );
}
