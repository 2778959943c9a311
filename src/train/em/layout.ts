/** Writes a grammar's counts and the corpus into the records that kernels/em/em.ts reads. */
import { offsetsOf, type Backbone } from '../../grammar/backbone.js';
import { blockStarts, type Blocks } from '../../grammar/blocks.js';
import { paddedBytes, type Heap, type Address } from '../../wasm/heap.js';
import type { EmBatch, EmBatches } from './batches.js';
import { TASKS, type EmJob } from './tasks.js';
import type { Entries } from './entries.js';
import type { Mixture, Mixtures } from './mixtures.js';
import {
  EventRecord,
  MixtureRecord,
  NodeRecord,
  RunRecord,
  TermRecord,
} from '../../wasm/generated/em.js';
import { storeRecords } from '../../wasm/records.js';

/** All that EM knows of a grammar: expected counts, of which probabilities are a function. */
export interface ExpectedCounts {
  /** For each combination of a rule's substates. */
  rules: Blocks;
  /** For each entry, a count for each substate of its tag. */
  words: Float32Array;
}

/** A corpus made ready for EM. */
export interface EmCorpus extends EmBatches, Entries {
  /** The symbols and rules that the trees use. */
  backbone: Backbone;
  /** The lexicon's maximisation step. */
  mixtures: Mixtures;
}

export interface EmLayout {
  /** What the threads are given. */
  job: Omit<EmJob, 'smoothing' | 'memory'>;
  /** The range of the rules' Event records. */
  ruleEvents: [from: Address, to: Address];
  /** f32: the rules' probabilities, as blocks. */
  ruleWeights: Address;
  /** The rules' counts and then the entries' fill this range. */
  counts: [from: Address, to: Address];
  /** The address of each of the mixtures' vectors. */
  vectors: Uint32Array;
  /** By symbol, its byte offset in a vector over all symbols. */
  symbolOffsets: Uint32Array;
}

/** Bounds that give each task an about equal share of the records' costs. */
function taskBounds(at: Address, recordBytes: number, costs: readonly number[]): Address[] {
  const total = costs.reduce((sum, cost) => sum + cost, 0);
  const bounds = [at];
  let done = 0;
  costs.forEach((cost, i) => {
    done += cost;
    while (bounds.length * total <= done * TASKS) bounds.push(at + (i + 1) * recordBytes);
  });
  return bounds;
}

/** `arena` is where the batch's inside and outside vectors go; `bytes` is their length by event. */
function writeNodes(
  heap: Heap,
  batch: EmBatch,
  events: Address,
  bytes: Int32Array,
  arena: Address,
  one: Address,
): Address[] {
  const at = heap.reserve(batch.events.length * NodeRecord.BYTES);
  const { lefts, rights } = batch;
  const record = new NodeRecord(heap, at);
  const insides = new Uint32Array(lefts.length);
  for (let node = 0, free = arena; node < lefts.length; node++, record.at += NodeRecord.BYTES) {
    const left = lefts[node];
    const right = rights[node];
    record.event = events + batch.events[node] * EventRecord.BYTES;
    record.left = left < 0 ? one : insides[left];
    record.right = right < 0 ? one : insides[right];
    record.inside = insides[node] = free;
    record.leftBytes = left < 0 ? 0 : bytes[batch.events[left]];
    record.rightBytes = right < 0 ? 0 : bytes[batch.events[right]];
    free += 2 * bytes[batch.events[node]];
  }
  const trees = batch.treeStarts.length - 1;
  return Array.from(
    { length: TASKS + 1 },
    (_, task) => at + batch.treeStarts[Math.floor((task * trees) / TASKS)] * NodeRecord.BYTES,
  );
}

function writeRuns(
  heap: Heap,
  { byEvent, eventStarts, present }: EmBatch,
  frequencies: Uint32Array,
  events: Address,
  nodes: Address,
): Address[] {
  const list = heap.reserve(byEvent.length * 4);
  const { u32 } = heap;
  for (let i = 0; i < byEvent.length; i++)
    u32[list / 4 + i] = nodes + byEvent[i] * NodeRecord.BYTES;
  const at = heap.reserve(present.length * RunRecord.BYTES);
  const [record, run] = [new EventRecord(heap), new RunRecord(heap, at)];
  const costs: number[] = [];
  for (const event of present) {
    const from = eventStarts[event];
    const to = eventStarts[event + 1];
    run.event = record.moveTo(events + event * EventRecord.BYTES).at;
    run.from = list + from * 4;
    run.to = list + to * 4;
    run.frequency = frequencies[event];
    run.at += RunRecord.BYTES;
    costs.push((to - from + 10) * (record.bytes + 200));
  }
  return taskBounds(at, RunRecord.BYTES, costs);
}

function writeMixtures(
  heap: Heap,
  mixtures: readonly Mixture[],
  vectors: Uint32Array,
  bytes: Uint16Array,
  ends: (mixture: Mixture) => [target: Address, divisor: Address],
): Address[] {
  const costs = mixtures.map(({ terms }) => terms.length);
  const at = heap.reserve(mixtures.length * MixtureRecord.BYTES);
  const term = new TermRecord(
    heap,
    heap.reserve((offsetsOf(costs)[costs.length] / 2) * TermRecord.BYTES),
  );
  const record = new MixtureRecord(heap);
  mixtures.forEach((mixture, m) => {
    const { tag, terms } = mixture;
    const [target, divisor] = ends(mixture);
    const from = term.at;
    for (let t = 0; t < terms.length; t += 2, term.at += TermRecord.BYTES) {
      term.vector = vectors[terms[t]];
      term.weight = terms[t + 1];
    }
    record
      .moveTo(at + m * MixtureRecord.BYTES)
      .write({ target, bytes: bytes[tag], from, to: term.at, divisor });
  });
  return taskBounds(at, MixtureRecord.BYTES, costs);
}

export function layOutEm(
  heap: Heap,
  emCorpus: EmCorpus,
  { rules, words }: ExpectedCounts,
): EmLayout {
  const { backbone, entries, batches, symbols, mixtures } = emCorpus;
  const { substates, quadStarts } = rules;
  const bytes = substates.map(paddedBytes);
  const symbolOffsets = offsetsOf(bytes);
  const symbolBytes = symbolOffsets[bytes.length];
  const [ones, totals, losses] = [1, 1, TASKS].map((count) => heap.zeros(count * symbolBytes));
  substates.forEach((count, symbol) => {
    const first = (ones + symbolOffsets[symbol]) / 4;
    heap.f32.fill(1, first, first + count);
  });

  const vectorBytes = new Uint16Array(mixtures.firstTag + backbone.tags);
  entries.forEach(({ tag }, entry) => (vectorBytes[entry] = bytes[tag]));
  for (const { target, tag } of mixtures.classes) vectorBytes[target] = bytes[tag];
  const vectorOffsets = offsetsOf(vectorBytes);
  const ruleCounts = heap.copy(rules.values);
  const firstVector = heap.reserve(vectorOffsets[vectorBytes.length]);
  heap.kernels.clear(firstVector, vectorOffsets[vectorBytes.length]);
  const vectors = vectorOffsets.map((offset) => firstVector + offset);
  for (let entry = 0, from = 0; entry < entries.length; entry++) {
    heap.f32.set(words.subarray(from, (from += substates[entries[entry].tag])), vectors[entry] / 4);
  }

  const ruleWeights = heap.reserve(rules.values.byteLength);
  const emissions = heap.reserve(vectorOffsets[entries.length]);
  const classes = writeMixtures(heap, mixtures.classes, vectors, bytes, ({ target }) => [
    vectors[target],
    0,
  ]);
  const [wordMixtures] = writeMixtures(heap, mixtures.words, vectors, bytes, ({ target, tag }) => [
    emissions + vectorOffsets[target],
    vectors[mixtures.firstTag + tag],
  ]);
  const quads = heap.copy(rules.quads);
  const starts = blockStarts(backbone, rules);
  const [events] = storeRecords(
    heap,
    EventRecord,
    Array.from(symbols, (symbol, event) => {
      const entry = event - backbone.parents.length;
      const isRule = entry < 0;
      return {
        parents: substates[symbol],
        bytes: isRule ? (quadStarts[event + 1] - quadStarts[event]) * 16 : 0,
        quads: isRule ? quads + quadStarts[event] * 2 : 0,
        weights: isRule ? ruleWeights + starts[event] * 4 : emissions + vectorOffsets[entry],
        counts: isRule ? ruleCounts + starts[event] * 4 : vectors[entry],
        rowTotals: isRule ? heap.zeros(bytes[symbol]) : 0,
        symbol: symbolOffsets[symbol],
        mixture: isRule ? 0 : wordMixtures + entry * MixtureRecord.BYTES,
      };
    }),
  );

  const eventBytes = symbols.map((symbol) => bytes[symbol]);
  const needs = batches.map(({ present, eventStarts }) =>
    present.reduce((sum, e) => sum + 2 * eventBytes[e] * (eventStarts[e + 1] - eventStarts[e]), 0),
  );
  const arena = heap.reserve(Math.max(...needs));
  const root = symbolOffsets[backbone.tags];
  const nodes = batches.map((b) => writeNodes(heap, b, events, eventBytes, arena, ones + root));
  const runs = batches.map((b, i) => writeRuns(heap, b, emCorpus.frequencies, events, nodes[i][0]));
  const likelihoods = heap.zeros(TASKS * 8);
  return {
    job: {
      kind: 'em',
      nodes,
      runs,
      classes,
      ones,
      totals,
      losses,
      symbolBytes,
      root,
      likelihoods,
    },
    ruleEvents: [events, events + backbone.parents.length * EventRecord.BYTES],
    ruleWeights,
    counts: [ruleCounts, vectors[entries.length]],
    vectors,
    symbolOffsets,
  };
}
