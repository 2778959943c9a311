/** One iteration of EM on fixed trees, in double precision, with an unsmoothed lexicon. */
import { firstSpan, type TrainingCorpus } from '../../src/train/corpus.js';
import type { ExpectedCounts } from '../../src/train/em/layout.js';
import type { Smoothing } from '../../src/train/em/tasks.js';
import type { Entries } from '../../src/train/em/entries.js';
import { range, sum } from './dense-algebra.js';
import { GOAL, SUM, insideScores, marginals, outsideScores, type Edge } from './hypergraph.js';
import { splitGrammar, type SplitGrammar } from './split-grammar.js';

export interface Estimate {
  grammar: SplitGrammar;
  /** By symbol and substate. */
  frequencies: number[][];
  /** By entry and substate: P(word | tag, substate) / P(word | tag), and its place in the counts. */
  emissions: { value: number; index: number }[][];
}

export function maximize(
  { backbone }: TrainingCorpus,
  { entries }: Entries,
  counts: ExpectedCounts,
  { share, prior }: Smoothing,
): Estimate {
  const { substates, quadStarts, values } = counts.rules;
  const frequencies = [...substates].map((count) => Array<number>(count).fill(0));
  splitGrammar(backbone, counts.rules).rules.forEach((list, rule) => {
    for (const { x, value } of list) frequencies[backbone.parents[rule]][x] += value;
  });
  let next = 0;
  const places = entries.map(({ tag }) => range(substates[tag]).map(() => next++));
  entries.forEach(({ tag }, entry) => {
    places[entry].forEach((index, x) => (frequencies[tag][x] += counts.words[index]));
  });
  const emissions = entries.map(({ tag, count }, entry) =>
    places[entry].map((index, x) => {
      const value = counts.words[index] / frequencies[tag][x] / (count / sum(frequencies[tag]));
      return { value, index };
    }),
  );
  const probabilities: number[] = [];
  backbone.parents.forEach((parent, rule) => {
    const [start, width] = [probabilities.length, 4 * (quadStarts[rule + 1] - quadStarts[rule])];
    const totals = frequencies[parent];
    const own = totals.map((total, x) =>
      range(width).map((c) => values[start + x * width + c] / total),
    );
    const mean = range(width).map((c) => sum(own.map((row) => row[c])) / own.length);
    totals.forEach((total, x) => {
      const smoothed = own[x].map((value, c) => (1 - share) * value + share * mean[c]);
      probabilities.push(
        ...smoothed.map((p, c) => (total * p + prior * mean[c]) / (total + prior)),
      );
    });
  });
  const blocks = { ...counts.rules, values: Float32Array.from(probabilities) };
  return { grammar: splitGrammar(backbone, blocks), frequencies, emissions };
}

/** Node n of the tree has the symbol `symbols[n]`, and substates named n/x. */
function treeEdges(corpus: TrainingCorpus, { entryOf }: Entries, estimate: Estimate, tree: number) {
  const edges: (Edge & { count?: string })[] = [];
  const symbols: number[] = [];
  const stack: number[] = [];
  const apply = (rule: number, children: number[]): void => {
    const node = symbols.push(corpus.backbone.parents[rule]) - 1;
    for (const { x, y, z, value, index } of estimate.grammar.rules[rule]) {
      const tails = [y, z].slice(-children.length).map((s, c) => `${children[c]}/${s}`);
      edges.push({ head: `${node}/${x}`, tails, weight: value, count: `rules ${index}` });
    }
    stack.push(node);
  };
  for (let span = firstSpan(corpus, tree); span < firstSpan(corpus, tree + 1); span++) {
    if (corpus.binaries[span] >= 0) apply(corpus.binaries[span], stack.splice(-2));
    else {
      const word = corpus.treeStarts[tree] + corpus.starts[span];
      const node = symbols.push(corpus.tags[word]) - 1;
      estimate.emissions[entryOf[word]].forEach(({ value, index }, x) => {
        edges.push({ head: `${node}/${x}`, tails: [], weight: value, count: `words ${index}` });
      });
      stack.push(node);
    }
    if (corpus.unaries[span] >= 0) apply(corpus.unaries[span], stack.splice(-1));
  }
  edges.push({ head: GOAL, tails: [`${stack[0]}/0`], weight: 1 });
  return { edges, symbols };
}

/** The expected counts, laid out as `like` is; the log likelihood; and each sibling pair's loss. */
export function expectation(
  corpus: TrainingCorpus,
  entries: Entries,
  estimate: Estimate,
  like: ExpectedCounts,
) {
  const { frequencies } = estimate;
  const rules = new Float64Array(like.rules.values.length);
  const words = new Float64Array(like.words.length);
  const losses = frequencies.map((list) => new Float64Array(list.length >> 1));
  let likelihood = 0;
  for (const tree of range(corpus.treeStarts.length - 1)) {
    const { edges, symbols } = treeEdges(corpus, entries, estimate, tree);
    for (const [key, count] of marginals(edges, (edge) => edge.count)) {
      const [kind, index] = key.split(' ');
      (kind === 'rules' ? rules : words)[Number(index)] += count;
    }
    const inside = insideScores(edges, SUM);
    const outside = outsideScores(edges, inside, SUM);
    const total = inside.get(GOAL)!;
    likelihood += Math.log(total);
    symbols.forEach((symbol, node) => {
      const often = frequencies[symbol];
      const [ins, outs] = [inside, outside].map((s) =>
        often.map((_, x) => s.get(`${node}/${x}`) ?? 0),
      );
      for (const pair of losses[symbol].keys()) {
        const [a, b] = [2 * pair, 2 * pair + 1];
        const merged = (often[a] * ins[a] + often[b] * ins[b]) / (often[a] + often[b]);
        const after = sum(ins.map((own, x) => (x >> 1 === pair ? merged : own) * outs[x]));
        losses[symbol][pair] += Math.log(total / after);
      }
    });
  }
  return { rules, words, likelihood, losses };
}
