/**
 * EM for the substates of one grammar. A *stepwise* pass re-estimates after every batch, and does
 * the work of about ten *full* passes, which re-estimate once and are exact EM.
 */
import { offsetsOf } from '../../grammar/backbone.js';
import type { Blocks } from '../../grammar/blocks.js';
import { toCode } from '../../grammar/codes.js';
import type { CodedRows } from '../../grammar/model.js';
import type { Address, Heap } from '../../wasm/heap.js';
import { layOutEm, type ExpectedCounts, type EmLayout, type EmCorpus } from './layout.js';
import * as Phase from './tasks.js';
import { TASKS, type Smoothing } from './tasks.js';
import type { Team } from '../team.js';

/** The occurrences of an event that stepwise EM averages over. */
const MEMORY = 50;
/** Smoothing outweighs a smaller share of a lexicon row, so it is not stored. */
const LEAST_SHARE = 1e-4;

export class Em {
  private readonly heap: Heap;
  private readonly base: Address;
  private readonly layout: EmLayout;

  /** Holds the team's memory until `release`. */
  constructor(
    private readonly team: Team,
    private readonly emCorpus: EmCorpus,
    private readonly start: ExpectedCounts,
    smoothing: Smoothing,
  ) {
    this.heap = team.heap;
    this.base = this.heap.top;
    this.layout = layOutEm(this.heap, emCorpus, start);
    team.begin({ ...this.layout.job, smoothing, memory: MEMORY });
    for (const runs of this.layout.job.runs) this.heap.kernels.totalRuns(runs[0], runs[TASKS]);
  }

  release(): void {
    this.heap.top = this.base;
  }

  private get batches(): number[] {
    return [...this.emCorpus.batches.keys()];
  }

  /** Makes the probabilities that these batches use. */
  private maximize(batches: readonly number[]): void {
    const { kernels } = this.heap;
    const { job, ruleEvents } = this.layout;
    kernels.clear(job.totals, job.symbolBytes);
    kernels.totalSymbols(...ruleEvents, job.totals);
    this.team.run(Phase.MIX, 0, TASKS);
    for (const batch of batches) this.team.run(Phase.NORMALIZE, batch, TASKS);
  }

  stepwisePass(): void {
    for (const batch of this.batches) {
      this.maximize([batch]);
      this.team.run(Phase.SCORE, batch, TASKS);
      this.team.run(Phase.COUNT_STEPWISE, batch, TASKS);
    }
  }

  /** Returns the log likelihood before the pass, up to a constant that the corpus fixes. */
  fullPass(): number {
    const { heap, team } = this;
    const { job, counts } = this.layout;
    this.maximize(this.batches);
    heap.kernels.clear(counts[0], counts[1] - counts[0]);
    heap.kernels.clear(job.likelihoods, TASKS * 8);
    for (const batch of this.batches) {
      team.run(Phase.SCORE, batch, TASKS);
      team.run(Phase.COUNT, batch, TASKS);
    }
    const first = job.likelihoods / 8;
    return heap.f64.subarray(first, first + TASKS).reduce((sum, part) => sum + part);
  }

  /** By symbol and pair of sibling substates, the log likelihood that merging the pair would lose. */
  mergeLosses(): Float64Array[] {
    const { heap, team } = this;
    const { job, symbolOffsets, vectors } = this.layout;
    const { substates } = this.start.rules;
    this.maximize(this.batches);
    for (let tag = 0; tag < this.emCorpus.backbone.tags; tag++) {
      const distribution = vectors[this.emCorpus.mixtures.firstTag + tag];
      const bytes = symbolOffsets[tag + 1] - symbolOffsets[tag];
      heap.kernels.scale(job.totals + symbolOffsets[tag], distribution, 1, bytes);
    }
    for (const batch of this.batches) {
      team.run(Phase.SCORE, batch, TASKS);
      team.run(Phase.MERGE_LOSSES, batch, TASKS);
    }
    return Array.from(substates, (count, symbol) =>
      Float64Array.from({ length: count >> 1 }, (_, pair) => {
        const first = (job.losses + symbolOffsets[symbol]) / 4 + 2 * pair;
        let loss = 0;
        for (let task = 0; task < TASKS; task++)
          loss += heap.f32[first + (task * job.symbolBytes) / 4];
        return loss;
      }),
    );
  }

  private blocksAt(at: Address): Blocks {
    const { rules } = this.start;
    return { ...rules, values: this.heap.f32.slice(at / 4, at / 4 + rules.values.length) };
  }

  counts(): ExpectedCounts {
    const { substates } = this.start.rules;
    const words = new Float32Array(this.start.words.length);
    let to = 0;
    this.emCorpus.entries.forEach(({ tag }, entry) => {
      const from = this.layout.vectors[entry] / 4;
      for (let x = 0; x < substates[tag]; x++) words[to++] = this.heap.f32[from + x];
    });
    return { rules: this.blocksAt(this.layout.counts[0]), words };
  }

  /** The smoothed rule probabilities, and the codes of the lexicon's rows. */
  estimate(): { probabilities: Blocks; rows: CodedRows } {
    const { lexicon, entries, mixtures } = this.emCorpus;
    const { f32 } = this.heap;
    this.maximize(this.batches);
    const lists = Array.from(lexicon.rowTags, (): number[] => []);
    const encode = (row: number, vector: number, total: number): void => {
      const from = this.layout.vectors[vector] / 4;
      for (let x = 0; x < this.start.rules.substates[lexicon.rowTags[row]]; x++) {
        if (f32[from + x] <= LEAST_SHARE * total) continue;
        lists[row].push((x << 8) | toCode(f32[from + x] / total));
      }
    };
    entries.forEach(({ row, count }, entry) => encode(row, entry, count));
    for (const { target } of mixtures.classes) {
      if (target < mixtures.firstTag) encode(target - mixtures.firstRow, target, 1);
    }
    const starts = offsetsOf(lists.map((list) => list.length));
    const rows = { starts, codes: new Uint16Array(lists.flat()) };
    return { probabilities: this.blocksAt(this.layout.ruleWeights), rows };
  }
}
