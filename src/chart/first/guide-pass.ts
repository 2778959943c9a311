/**
 * The first pass of a guided search. The guide rules out most spans, labels and tags before any
 * grammar sees them, and its odds become weights on the items that are left.
 * Spans are judged by the best unlabelled tree through them, so the survivors always form trees.
 */
import type { Evidence } from '../../grammar/guide.js';
import type { Lexicon } from '../../grammar/lexicon.js';
import type { LatentModel } from '../../grammar/model.js';
import { LABEL_BATCH, type SpanScorer } from '../../guide/span-scorer.js';
import { ItemRecord } from '../../wasm/generated/chart.js';
import { EvidenceRecord, GuideScoresRecord, SpanRecord } from '../../wasm/generated/guide.js';
import type { Heap } from '../../wasm/heap.js';
import { storeRecord } from '../../wasm/records.js';
import type { Chart } from '../sparse/chart.js';
import type { Restrictions } from '../sparse/restrictions.js';
import { formsOf, type Word } from '../words.js';
import type { FirstPass } from './first-pass.js';

/** For each symbol, the log of the number of symbols in its class, which share its probability. */
function sharesOf(classes: Int32Array): Float32Array {
  const sizes = new Int32Array(classes.length + 1);
  for (const member of classes) sizes[member + 1]++;
  return Float32Array.from(classes, (member) => Math.log(sizes[member + 1]));
}

export class GuidePass implements FirstPass {
  /** Read for each sentence, since tuning changes it between them. */
  private readonly evidence: Evidence;
  private readonly storedEvidence: EvidenceRecord;
  private readonly scores: GuideScoresRecord;
  /** The sentence's length. */
  private words = 0;

  constructor(
    private readonly heap: Heap,
    model: LatentModel,
    private readonly scorer: SpanScorer,
  ) {
    const { evidence, shape, labelClasses, unaryClasses } = model.guide!;
    // Only a model that was trained here has a guide.
    const { tagCounts } = model.lexicon as Lexicon;
    const total = tagCounts.reduce((sum, count) => sum + count, 0);
    this.evidence = evidence;
    this.storedEvidence = storeRecord(heap, EvidenceRecord, evidence);
    this.scores = storeRecord(heap, GuideScoresRecord, {
      evidence: this.storedEvidence.at,
      tags: shape.tags,
      labels: shape.labels,
      tagPriors: heap.copy(Float32Array.from(tagCounts, (count) => Math.log(count / total))),
      labelClasses: heap.copy(labelClasses),
      labelShares: heap.copy(sharesOf(labelClasses)),
      unaryClasses: heap.copy(unaryClasses),
      unaryShares: heap.copy(sharesOf(unaryClasses)),
      tagScores: scorer.tagScores.at,
      tagStride: scorer.tagScores.stride,
      labelScores: scorer.labelScores.at,
      labelStride: scorer.labelScores.stride,
    });
  }

  score(words: readonly Word[], restrictions?: Restrictions): void {
    const { heap, scores } = this;
    const { tags } = scores;
    const n = (this.words = words.length);
    this.storedEvidence.write(this.evidence);
    const odds = this.scorer.read(formsOf(words));
    const likelihoods = heap.reserve(n * tags * 4);
    const givenTags = heap.reserve(n * 4);
    for (let i = 0; i < n; i++) {
      heap.f32.set(words[i].form.likelihoods, likelihoods / 4 + i * tags);
      heap.i32[givenTags / 4 + i] = words[i].tag;
    }
    scores.odds = odds;
    scores.likelihoods = likelihoods;
    scores.givenTags = givenTags;
    scores.constrained = 0;
    if (restrictions) this.restrict(restrictions);
  }

  private restrict(restrictions: Restrictions): void {
    const { heap, scores, words: n } = this;
    const constrained = heap.zeros(n * (n + 1));
    scores.constrained = constrained;
    for (const { start, end } of restrictions.filters())
      heap.u8[constrained + start * (n + 1) + end] = 1;
    for (const { start, end } of restrictions.crossed()) {
      heap.f32[scores.odds / 4 + start * (n + 1) + end] = -Infinity;
    }
  }

  /** The guide knows only whole sentences, so `goal` must be the root. */
  fill(chart: Chart, goal: number, beam: number, margins?: number[]): boolean {
    const { heap, scores, words: n } = this;
    const tableBytes = (n + 1) * (n + 1) * 4;
    const spanMargins = heap.reserve(tableBytes);
    const inside = heap.reserve(tableBytes);
    const spans = heap.reserve(((n * (n + 1)) / 2) * SpanRecord.BYTES);
    scores.margins = spanMargins;
    scores.items = 0;
    const count = heap.kernels.listLikelySpans(scores.at, n, beam, inside, spans);
    chart.begin(n, goal);
    const firstItem = heap.top;
    for (let done = 0; done < count; done += LABEL_BATCH) {
      const batch = spans + done * SpanRecord.BYTES;
      const size = Math.min(LABEL_BATCH, count - done);
      this.scorer.label(batch, size);
      const room = heap.reserve(size * chart.backbone.labels.length * ItemRecord.BYTES, 4);
      heap.top = heap.kernels.addGuidedItems(chart.at, scores.at, batch, size, beam, room) >>> 0;
    }
    chart.items = scores.items;
    for (let id = 0; margins && id < chart.items; id++) {
      const item = new ItemRecord(heap, firstItem + id * ItemRecord.BYTES);
      margins.push(item.bottomScore, item.topScore);
    }
    return true;
  }
}
