/** The plain reference parser: a sentence's whole chart as a hypergraph, and the max-rule one. */
import { BOTTOM, UNARY } from '../../src/wasm/generated/chart.js';
import { range } from './dense-algebra.js';
import { GOAL, MAX, goalScore, marginals, type Edge, type Scores } from './hypergraph.js';
import { layerName, ruleLabels, stepName } from './split-grammar.js';
import type { Sentence, SplitGrammar } from './split-grammar.js';

/** A node is an item's name, a slash and a substate. */
export interface ChartEdge extends Edge {
  step?: string;
  /** The layer and substate that it builds, if it is a rule or a word. */
  layer?: string;
  x?: number;
}

export const bottomName = (i: number, j: number, symbol: number) => `bottom ${i}-${j} ${symbol}`;
export const topName = (i: number, j: number, symbol: number) => `top ${i}-${j} ${symbol}`;
export const itemOf = (node: string): string => node.split('/')[0];

function spanEdges(grammar: SplitGrammar, sentence: Sentence, i: number, j: number): ChartEdge[] {
  const { backbone, substates, rules } = grammar;
  const { labels, tags, parents, lefts, rights, binaries } = backbone;
  const nodes = (name: typeof topName, from: number, to: number, symbol: number): string[] =>
    range(substates[symbol]).map((x) => `${name(from, to, symbol)}/${x}`);
  const builder = (symbol: number, layer: number, step: string) => {
    const heads = nodes(layer === BOTTOM ? bottomName : topName, i, j, symbol);
    const name = layerName(i, j, symbol, layer);
    return (x: number, tails: string[], value: number): ChartEdge => {
      const weight = value * sentence.weight(i, j, symbol, layer, x);
      return { head: heads[x], tails, weight, step, layer: name, x };
    };
  };
  const words = range(j - i === 1 ? tags : 0).flatMap((tag) => {
    const build = builder(tag, BOTTOM, stepName.word(i, labels[tag]));
    return range(substates[tag]).map((x) => build(x, [], sentence.emissions[i][tag][x]));
  });
  const splits = range(j).slice(i + 1);
  const joined = range(binaries).flatMap((rule) =>
    splits.flatMap((k) => {
      if ((lefts[rule] < tags && k - i > 1) || (rights[rule] < tags && j - k > 1)) return [];
      const step = stepName.binary(i, k, j, ruleLabels(backbone, rule));
      const build = builder(parents[rule], BOTTOM, step);
      const [left, right] = [nodes(topName, i, k, lefts[rule]), nodes(topName, k, j, rights[rule])];
      return rules[rule].map(({ x, y, z, value }) => build(x, [left[y], right[z]], value));
    }),
  );
  const unchanged = labels.flatMap((label, symbol) => {
    const [step, heads] = [stepName.unary(i, j, [label]), nodes(topName, i, j, symbol)];
    return nodes(bottomName, i, j, symbol).map((bottom, x) => {
      return { head: heads[x], tails: [bottom], weight: 1, step };
    });
  });
  const raised = range(rules.length)
    .slice(binaries)
    .flatMap((rule) => {
      const build = builder(parents[rule], UNARY, stepName.unary(i, j, ruleLabels(backbone, rule)));
      const child = nodes(bottomName, i, j, rights[rule]);
      return rules[rule].map(({ x, z, value }) => build(x, [child[z]], value));
    });
  return [...words, ...joined, ...unchanged, ...raised].filter(({ weight }) => weight > 0);
}

export function chartEdges(grammar: SplitGrammar, sentence: Sentence): ChartEdge[] {
  const n = sentence.emissions.length;
  const spans = range(n).flatMap((w) => range(n - w).map((i) => [i, i + w + 1]));
  const goals = range(grammar.substates[sentence.goal]).map((x) => {
    return { head: GOAL, tails: [`${topName(0, n, sentence.goal)}/${x}`], weight: 1 };
  });
  return [...spans.flatMap(([i, j]) => spanEdges(grammar, sentence, i, j)), ...goals];
}

export function layerPosteriors(edges: ChartEdge[]): Scores {
  return marginals(edges, (edge) => edge.layer);
}

/** An edge for each step, weighted by the product of its posteriors in several grammars' charts. */
export function maxRuleEdges(charts: ChartEdge[][]): ChartEdge[] {
  const posteriors = charts.map((edges) => marginals(edges, (edge) => edge.step));
  const steps = new Map(charts[0].map((edge) => [edge.step, edge]));
  return [...steps.values()].map(({ head, tails, step }) => ({
    ...{ head: itemOf(head), tails: tails.map(itemOf), step },
    weight: step ? posteriors.reduce((product, found) => product * (found.get(step) ?? 0), 1) : 1,
  }));
}

/** The log weight of the best derivation, or of the best one of the tree with these steps. */
export function bestScore(edges: ChartEdge[], steps?: Set<string>): number {
  const allowed = edges.filter(({ step }) => !steps || !step || steps.has(step));
  return Math.log(goalScore(allowed, MAX));
}
