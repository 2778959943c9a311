/** What may stand over a span, with its posterior, as the mean over the final grammars. */
import type { Address } from '../../wasm/heap.js';
import type { Chart } from '../sparse/chart.js';
import { stepOf } from '../sparse/steps.js';
import { chainsOf, type Posteriors } from './annotate.js';
import { Forest } from './forest.js';
import type { Candidate } from './inference.js';

interface SpanBounds {
  start: number;
  end: number;
}

export function spansOfTrees(candidates: readonly Candidate[]): SpanBounds[] {
  return candidates.flatMap(({ tree }) => chainsOf(tree));
}

export function* everySpan(words: number): Iterable<SpanBounds> {
  for (let start = 0; start < words; start++) {
    for (let end = start + 1; end <= words; end++) yield { start, end };
  }
}

/** Reads these spans now, so that the result outlasts the chart. */
export function spanPosteriors(
  chart: Chart,
  decoder: Address,
  spans: Iterable<SpanBounds>,
): Posteriors {
  const { words, backbone } = chart;
  const bySpan = new Map<number, ReturnType<Posteriors>>();
  let forest: Forest | undefined;
  for (const { start, end } of spans) {
    if (bySpan.has(start * (words + 1) + end)) continue;
    forest ??= new Forest(chart, { decoder });
    const everyTop = { item: 0, isTop: true, substate: 0, start, end };
    const arcs = forest.arcs(everyTop);
    const steps = [];
    for (let arc = 0; arc < arcs.count; arc++) {
      const [bottom] = forest.tails(everyTop, arcs, arc);
      const { rule, score } = forest.arc(arcs, arc);
      steps.push({ step: stepOf(backbone, forest.symbolOf(bottom), rule), posterior: score });
    }
    bySpan.set(start * (words + 1) + end, steps);
  }
  return (start, end) => bySpan.get(start * (words + 1) + end)!;
}
