/**
 * Judges a sentence's tags, spans and labels from all of its words: a guide's encoder, then the heads
 * of distil/network/heads.py. Every address is of f32 values in the heap that it was made on.
 */
import { haveSameItems } from '../base/same-items.js';
import type { DistilledGuide, Guide } from '../grammar/guide.js';
import type { NodeSpan } from '../tree/node-spans.js';
import { SpansRecord } from '../wasm/generated/guide.js';
import type { AffineRecord } from '../wasm/generated/network.js';
import type { Address, Heap } from '../wasm/heap.js';
import { storeRecord } from '../wasm/records.js';
import { Layers, type Encoder } from './layers.js';
import { LstmEncoder } from './lstm.js';
import { RoleHeads, type RoleScores } from './role-heads.js';
import { partsOf } from './trained.js';
import { TransformerEncoder } from './transformer.js';

/** Spans are labelled this many at a time. */
export const LABEL_BATCH = 128;

/** Rows of f32. */
interface Strided {
  /** The address of the first row. */
  at: Address;
  /** The bytes from one row to the next. */
  stride: number;
}

export class SpanScorer {
  /** After `read`, by word: the log probabilities of its tags. */
  readonly tagScores: Strided;
  /** After `label`, by span: the log probabilities of the label classes, then the unary ones. */
  readonly labelScores: Strided;
  readonly encoder: Encoder;
  private readonly layers: Layers;
  private readonly toTags: AffineRecord;
  private readonly toPosts: AffineRecord;
  private readonly toLabels: AffineRecord;
  /** Holds the fenceposts' vectors. */
  private readonly spans: SpansRecord;
  /** By span of a batch: its hidden vector. */
  private readonly hidden: Strided;
  /** The sentence whose tags and fenceposts are held. A search that is widened reads it again. */
  private forms: readonly string[] = [];
  /** Loaded on first use. */
  private roleHeads: RoleHeads | undefined;

  constructor(
    private readonly heap: Heap,
    private readonly guide: Guide,
    maxWords: number,
  ) {
    const { shape } = guide;
    const { encoder, heads } = 'encoder' in guide ? guide : partsOf(guide);
    const layers = (this.layers = new Layers(heap));
    this.encoder =
      encoder.type === 'lstm'
        ? new LstmEncoder(layers, encoder)
        : new TransformerEncoder(layers, encoder);
    this.toTags = layers.loadAffine(heads.tags);
    this.toPosts = layers.loadAffine(heads.posts);
    this.toLabels = layers.loadAffine(heads.labels);
    const reserve = (rows: number, columns: number): Strided => ({
      at: heap.reserve(rows * columns * 4),
      stride: columns * 4,
    });
    this.tagScores = reserve(maxWords, this.toTags.outputs);
    this.hidden = reserve(LABEL_BATCH, shape.span);
    this.labelScores = reserve(LABEL_BATCH, this.toLabels.outputs);
    const posts = reserve(maxWords + 1, this.toPosts.outputs);
    this.spans = storeRecord(heap, SpansRecord, {
      posts: posts.at,
      stride: posts.stride,
      weights: heap.copy(heads.spans),
      bytes: shape.span * 4,
      words: 0,
    });
  }

  /**
   * Reads a sentence, given as the forms of src/grammar/word-forms.ts. Returns a new table,
   * [start][words + 1], of the log odds that each span is a node of the binarised tree.
   */
  read(forms: readonly string[]): Address {
    const words = forms.length;
    this.hold(forms);
    const odds = this.heap.reserve(words * (words + 1) * 4);
    this.heap.kernels.scoreSpans(this.spans.at, odds);
    return odds;
  }

  /** Scores the nodes of a finished tree over these forms. The guide must be a distilled one. */
  roles(forms: readonly string[], nodes: readonly NodeSpan[]): RoleScores {
    this.roleHeads ??= new RoleHeads(this.layers, (this.guide as DistilledGuide).roles);
    this.hold(forms);
    return this.roleHeads.score(this.spans, nodes);
  }

  private hold(forms: readonly string[]): void {
    if (!haveSameItems(forms, this.forms)) this.heap.withScratch(() => this.encode(forms));
  }

  private encode(forms: readonly string[]): void {
    const { heap, layers } = this;
    const words = forms.length;
    const stride = this.encoder.size * 4;
    this.forms = [];
    // With a row of zeros at each end, a fencepost's input is two rows side by side.
    const states = heap.zeros((words + 2) * stride);
    this.encoder.encode(forms, states + stride);
    layers.apply(this.toPosts, states, words + 1, this.spans.posts, { stride });
    layers.apply(this.toTags, states + stride, words, this.tagScores.at);
    const { at, stride: tagStride } = this.tagScores;
    for (let i = 0; i < words; i++)
      heap.kernels.logSoftmax(at + i * tagStride, this.guide.shape.tags);
    this.spans.words = words;
    this.forms = forms;
  }

  /** After `read`: labels up to LABEL_BATCH spans, from a list of SpanRecord. */
  label(list: Address, count: number): void {
    const { kernels } = this.heap;
    const { labels, unaries } = this.guide.shape;
    const { at, stride } = this.labelScores;
    kernels.spanHiddens(this.spans.at, list, count, this.hidden.at);
    this.layers.apply(this.toLabels, this.hidden.at, count, at);
    kernels.normalizeLabels(list, count, at, stride, labels, unaries);
  }
}
