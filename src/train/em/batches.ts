/**
 * The corpus as EM walks it: shuffled into batches, each with its nodes tree by tree and again
 * grouped by *event*. The events are the rules, and after them the lexicon's entries.
 */
import { offsetsOf } from '../../grammar/backbone.js';
import { firstSpan, type TrainingCorpus } from '../corpus.js';
import type { Entries } from './entries.js';
import { permutation, type Random } from '../../base/random.js';

export interface EmBatch {
  /** Where each tree's nodes start; and at last their number. */
  treeStarts: number[];
  /** By node, children first: its event. */
  events: Int32Array;
  /** By node: its left child's node, or -1. */
  lefts: Int32Array;
  /** By node: its right or only child's node, or -1. */
  rights: Int32Array;
  /** The nodes, sorted by event. */
  byEvent: Int32Array;
  /** By event, where its nodes start in `byEvent`; and at last their number. */
  eventStarts: Uint32Array;
  /** The events that have any nodes, in order. */
  present: number[];
}

export interface EmBatches {
  /** Together they hold each tree once. */
  batches: EmBatch[];
  /** By event: how often it occurs. */
  frequencies: Uint32Array;
  /** By event: the symbol that it builds. */
  symbols: Int32Array;
}

/** Smaller batches would make EM converge faster still, but each costs a maximisation step. */
const BATCH_WORDS = 30_000;
const LEAST_BATCHES = 6;

export function makeBatches(
  corpus: TrainingCorpus,
  { entries, entryOf }: Entries,
  random: Random,
): EmBatches {
  const { parents } = corpus.backbone;
  const symbols = Int32Array.from([...parents, ...entries.map((entry) => entry.tag)]);
  const frequencies = new Uint32Array(symbols.length);
  const order = permutation(corpus.treeStarts.length - 1, random);
  const wanted = Math.max(LEAST_BATCHES, Math.ceil(corpus.words.length / BATCH_WORDS));
  const count = Math.min(order.length, wanted);
  const batches = Array.from({ length: count }, (_, b): EmBatch => {
    const [treeStarts, events, lefts, rights] = Array.from({ length: 4 }, (): number[] => []);
    const sizes = new Uint32Array(symbols.length);
    const stack: number[] = [];
    const add = (event: number, right: number, left: number): void => {
      stack.push(events.push(event) - 1);
      lefts.push(left);
      rights.push(right);
      sizes[event]++;
      frequencies[event]++;
    };
    for (let t = b; t < order.length; t += count) {
      const tree = order[t];
      treeStarts.push(events.length);
      for (let span = firstSpan(corpus, tree); span < firstSpan(corpus, tree + 1); span++) {
        const word = corpus.treeStarts[tree] + corpus.starts[span];
        if (corpus.binaries[span] < 0) add(parents.length + entryOf[word], -1, -1);
        else add(corpus.binaries[span], stack.pop()!, stack.pop()!);
        if (corpus.unaries[span] >= 0) add(corpus.unaries[span], stack.pop()!, -1);
      }
    }
    treeStarts.push(events.length);
    const eventStarts = offsetsOf(sizes);
    const next = eventStarts.slice();
    const byEvent = new Int32Array(events.length);
    events.forEach((event, node) => (byEvent[next[event]++] = node));
    const [e, l, r] = [events, lefts, rights].map((list) => new Int32Array(list));
    const present = [...sizes.keys()].filter((event) => sizes[event] > 0);
    return { treeStarts, events: e, lefts: l, rights: r, byEvent, eventStarts, present };
  });
  return { batches, frequencies, symbols };
}
