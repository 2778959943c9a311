/** A chart's best trees, after the final passes: by the best derivation, or by rule posteriors. */
import { toBrackets } from '../../formats/write-brackets.js';
import { unbinarize, type Span } from '../../tree/binarize.js';
import type { Address } from '../../wasm/heap.js';
import type { Chart, ChartTree } from '../sparse/chart.js';
import type { Pass } from '../sparse/pass.js';
import { Forest } from './forest.js';
import type { Candidate } from './inference.js';
import { KBest } from './k-best.js';

export interface BestTrees {
  /** Best first, and fewer than were asked for if the chart has no more. */
  candidates: Candidate[];
  /** The best one as the chart has it, or null if none was asked for. */
  best: ChartTree | null;
}

interface TreeRequest {
  texts: readonly string[];
  goal: number;
}

/** A grammar that binarises a phrase in many ways gets this many tries for each distinct tree. */
const TRIES_PER_TREE = 1000;

/** `pass` has kept each item's best derivation. Null if the goal has none. */
export function viterbiTrees(
  chart: Chart,
  pass: Pass,
  { texts, goal }: TreeRequest,
  count: number,
): BestTrees | null {
  const { substate, score } = pass.goalScore(chart, goal);
  if (score === -Infinity) return null;
  chart.heap.kernels.viterbi(chart.at, pass.at, chart.goal(), substate * 4, 0, chart.words);
  return readTrees(chart, texts, score, count, () =>
    ranked(new Forest(chart, { pass }), substate, score, 1),
  );
}

/** A tree's score is the mean over the decoder's `grammars`. Null if the goal has no tree. */
export function maxRuleTrees(
  chart: Chart,
  decoder: Address,
  grammars: number,
  { texts }: TreeRequest,
  count: number,
): BestTrees | null {
  chart.heap.kernels.maxRule(chart.at, decoder);
  const score = chart.decodedScore() / grammars;
  if (!(score > -Infinity)) return null;
  return readTrees(chart, texts, score, count, () =>
    ranked(new Forest(chart, { decoder }), 0, score, grammars),
  );
}

type Ranking = Iterable<{ spans: Span[]; score: number }>;

/** Every binarised tree once, best first. */
function* ranked(forest: Forest, substate: number, bestScore: number, grammars: number): Ranking {
  const root = forest.root(substate);
  const best = new KBest(forest);
  for (let rank = 0, found; (found = best.get(root, rank)); rank++) {
    yield { spans: forest.spans(found), score: bestScore - found.regret / grammars };
  }
}

/** A decoder has left its best tree in the chart. The others come from `ranking`. */
function readTrees(
  chart: Chart,
  texts: readonly string[],
  bestScore: number,
  count: number,
  ranking: () => Ranking,
): BestTrees {
  const words = [...texts];
  const best = chart.read();
  if (count === 1) {
    return {
      best,
      candidates: [{ tree: unbinarize({ words, spans: best.spans }), score: bestScore }],
    };
  }
  const found = new Map<string, Candidate>();
  let tries = count * TRIES_PER_TREE;
  for (const { spans, score } of ranking()) {
    const tree = unbinarize({ words, spans });
    const brackets = toBrackets(tree);
    if (!found.has(brackets)) found.set(brackets, { tree, score, brackets });
    if (found.size === count || --tries === 0) break;
  }
  return { best, candidates: [...found.values()] };
}
