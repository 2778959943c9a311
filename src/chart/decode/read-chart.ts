/** Takes from a final chart all that an inference needs of it, before the chart is gone. */
import { toBrackets } from '../../formats/write-brackets.js';
import { mix, randomFrom, type Random } from '../../base/random.js';
import { unbinarize, type Span } from '../../tree/binarize.js';
import { addSubstates, chainsOf, type Posteriors, type ScoredTree } from './annotate.js';
import type { FinalChart } from './final-chart.js';
import type { SplitSpan } from './forest.js';
import type { Candidate } from './inference.js';

export interface Needs {
  trees: number;
  samples: number;
  seed: number;
  /** Whether samples keep the substates that they were drawn with. */
  substates: boolean;
  /** The number of best trees whose spans' posteriors are kept. */
  posteriors: number;
  total: boolean;
}

export interface Harvest {
  /** Best first, and fewer than needed if the chart has no more. */
  candidates: Candidate[];
  samples: ScoredTree[];
  posteriors: Posteriors;
  logTotal: number | undefined;
}

/** A grammar that binarises a phrase in many ways gets this many tries for each distinct tree. */
const TRIES_PER_TREE = 1000;

export function readChart(
  chart: FinalChart,
  texts: readonly string[],
  needs: Needs,
): Harvest | null {
  const words = [...texts];
  const treeOf = (spans: Span[]): ScoredTree => unbinarize({ words, spans });
  const best = chart.decode();
  if (!best) return null;
  const candidates =
    needs.trees > 1
      ? distinctTrees(chart, treeOf, needs.trees)
      : [{ tree: treeOf(best.spans), score: best.score }];

  const { substates } = needs;
  const read = (spans: SplitSpan[]): ScoredTree => {
    const tree = treeOf(spans);
    if (substates) addSubstates(tree, spans);
    return tree;
  };
  const samples =
    needs.samples > 0
      ? chart.sample(needs.samples, randomFor(needs.seed, texts), { substates, read })
      : [];
  if (!samples) return null;

  const bySpan = new Map<string, ReturnType<Posteriors>>();
  for (const { tree } of candidates.slice(0, needs.posteriors)) {
    for (const { start, end } of chainsOf(tree)) {
      const key = `${start} ${end}`;
      if (!bySpan.has(key)) bySpan.set(key, chart.posteriors(start, end));
    }
  }
  const posteriors: Posteriors = (start, end) => bySpan.get(`${start} ${end}`)!;
  return { candidates, samples, posteriors, logTotal: needs.total ? chart.logTotal() : undefined };
}

function distinctTrees(
  chart: FinalChart,
  treeOf: (spans: Span[]) => ScoredTree,
  count: number,
): Candidate[] {
  const found = new Map<string, Candidate>();
  let tries = count * TRIES_PER_TREE;
  for (const { spans, score } of chart.ranked()) {
    const tree = treeOf(spans);
    const brackets = toBrackets(tree);
    if (!found.has(brackets)) found.set(brackets, { tree, score, brackets });
    if (found.size === count || --tries === 0) break;
  }
  return [...found.values()];
}

/** Depends on the sentence and not on its place, so that threads and shards draw alike. */
function randomFor(seed: number, texts: readonly string[]): Random {
  const text = texts.join(' ');
  let state = seed;
  for (let i = 0; i < text.length; i++) state = mix(state, text.charCodeAt(i));
  return randomFrom(state);
}
