/**
 * One sentence forward and back through the guide, in its own rows of the batch: a bidirectional
 * LSTM, then scores for each word's tags and a vector for each fencepost (Stern et al. 2017).
 */
import { mix } from '../../base/random.js';
import { writeVector } from '../../guide/features.js';
import { SpansRecord } from '../../wasm/generated/guide.js';
import type { Address, Heap } from '../../wasm/heap.js';
import type { Range } from '../../wasm/records.js';
import { firstSpan } from '../corpus.js';
import { firstFeature, sentenceOf, type BatchSentence, type GuideJob } from './job.js';
import { gradientOf, rowOf, type HeapMatrix, type LstmLayer } from './layout.js';
import { Products } from './products.js';

/** Wrong spans less likely than this are not learned from. */
const TOLERANCE = 2e-3;

export class Network {
  private readonly spans: SpansRecord;
  /** Room that each step may use in turn. */
  private readonly scratch: Address;
  private readonly products: Products;

  constructor(
    private readonly job: GuideJob,
    private readonly heap: Heap,
    [from, to]: Range,
  ) {
    this.spans = new SpansRecord(heap, from);
    this.scratch = from + Math.ceil(SpansRecord.BYTES / 64) * 64;
    this.products = new Products(heap, [this.scratch, to]);
  }

  /** Leaves the gradient of every activation of the batch's sentence `index`. */
  learn(step: number, index: number): void {
    const { job, heap, products } = this;
    const { layers, tags, toTags, toPosts, shape } = job.layout;
    const sentence = sentenceOf(heap, job, index);
    const { tree, first, count } = sentence;
    const seed = mix(mix(job.seed, step), -tree);
    const [{ input }, { output }] = [layers[0], layers[layers.length - 1]];
    this.embed(step, sentence);
    this.drop(input.at, input.at, input.stride, sentence, seed);
    layers.forEach((layer, depth) => this.forward(layer, sentence, seed + depth + 1));

    products.forward(toTags, first, count);
    const [scores, golds] = [rowOf(tags, first), job.tags + 4 * job.treeStarts[tree]];
    heap.kernels.softmaxGradients(scores, tags.stride, count, shape.tags, tags.columns, golds);
    this.clear(tags, first + count, 1);
    for (const map of toPosts) products.forward(map, first, count + 1);
    this.learnSpans(sentence, index);

    heap.kernels.clear(gradientOf(output, first), count * output.stride);
    products.backward(toTags, first, count);
    // The first fencepost has no word before it, and the last none after it.
    products.backward(toPosts[0], first + 1, count);
    products.backward(toPosts[1], first, count);
    for (let depth = layers.length - 1; depth >= 0; depth--) {
      // Word vectors are not learned, so their columns need no gradient.
      const columns = depth > 0 ? output.columns : shape.embedding;
      this.backward(layers[depth], sentence, seed + depth + 1, columns);
    }
    this.drop(input.gradients, input.gradients, input.stride, sentence, seed);
  }

  private clear(matrix: HeapMatrix, first: number, count: number): void {
    this.heap.kernels.clear(rowOf(matrix, first), count * matrix.stride);
  }

  /** `to` and `from` are where two matrices start. One seed gives one mask. */
  private drop(
    to: Address,
    from: Address,
    stride: number,
    rows: BatchSentence,
    seed: number,
  ): void {
    const [offset, bytes] = [rows.first * stride, rows.count * stride];
    const { dropout } = this.job.rates;
    this.heap.kernels.dropout(to + offset, from + offset, bytes, dropout, mix(seed, 0));
  }

  private embed(step: number, { tree, first, count }: BatchSentence): void {
    const { job, heap } = this;
    const { embeddings, forms, words } = job;
    const { input } = job.layout.layers[0];
    this.clear(input, first, count + 1);
    for (let i = 0, word = job.treeStarts[tree]; i < count; i++, word++) {
      const to = rowOf(input, first + i);
      const end = forms.starts[words[word] + 1];
      heap.kernels.sumEmbeddings(embeddings, firstFeature(job, step, word), end, to);
      const vector = forms.vectors[words[word]];
      if (vector >= 0)
        writeVector(job.vectors!, vector, heap.f32, to / 4 + job.layout.shape.embedding);
    }
  }

  /** Runs either LSTM kernel in direction 0 (forward) or 1. `states` is where that matrix starts. */
  private recur(
    kernel: Heap['kernels']['lstmForward'],
    { gates, cells }: LstmLayer,
    states: Address,
    weights: Address,
    { first, count }: BatchSentence,
    direction: number,
  ): void {
    const { hidden } = this.job.layout.shape;
    const row = direction === 0 ? first : first + count - 1;
    const sign = 1 - 2 * direction;
    const offset = row * cells.stride + direction * hidden * 4;
    kernel(
      rowOf(gates, row) + direction * hidden * 16,
      sign * gates.stride,
      cells.at + offset,
      states + offset,
      sign * cells.stride,
      weights,
      hidden,
      count,
      this.scratch,
    );
  }

  private forward(layer: LstmLayer, sentence: BatchSentence, seed: number): void {
    const { first, count } = sentence;
    const { cells, states, output } = layer;
    // A neighbour may zero the same row at the same time, to the same effect.
    for (const matrix of [cells, states, output]) {
      this.clear(matrix, first - 1, 1);
      this.clear(matrix, first + count, 1);
    }
    this.clear(layer.gates, first + count, 1);
    layer.recurrent.forEach(({ packedColumns }, d) => {
      this.products.forward(layer.toGates[d], first, count);
      this.recur(this.heap.kernels.lstmForward, layer, states.at, packedColumns, sentence, d);
    });
    this.drop(output.at, states.at, states.stride, sentence, seed);
  }

  /** The input's first `columns` get a gradient. */
  private backward(layer: LstmLayer, sentence: BatchSentence, seed: number, columns: number): void {
    const { kernels } = this.heap;
    const { first, count } = sentence;
    const { input, output } = layer;
    this.drop(output.gradients, output.gradients, output.stride, sentence, seed);
    kernels.clear(gradientOf(input, first), count * input.stride);
    layer.recurrent.forEach(({ packedRows }, d) => {
      this.recur(kernels.lstmBackward, layer, output.gradients, packedRows, sentence, d);
      this.products.backward(layer.toGates[d], first, count, columns);
    });
  }

  /** From the fenceposts to their gradient: whether each span is a node, and each node's labels. */
  private learnSpans(sentence: BatchSentence, index: number): void {
    const { job, heap, scratch } = this;
    const { kernels } = heap;
    const { posts, spans, labels, shape, toLabels, spanWeights } = job.layout;
    const words = sentence.count;
    const postGradients = gradientOf(posts, sentence.first);
    const weightGradients = job.spanWeightGradients + index * spanWeights.apart;
    kernels.clear(postGradients, (words + 1) * posts.stride);
    kernels.clear(weightGradients, spanWeights.apart);
    this.spans.write({
      posts: rowOf(posts, sentence.first),
      postGradients,
      stride: posts.stride,
      weights: spanWeights.at,
      weightGradients,
      bytes: spanWeights.stride,
      words,
    });

    const [first, count] = [2 * sentence.first - 1, 2 * words - 1];
    const start = firstSpan(job, sentence.tree);
    kernels.clear(scratch, (words * (words + 1) + 15) & ~15);
    for (let s = 0; s < count; s++) {
      const [i, j] = [job.starts[start + s], job.ends[start + s]];
      heap.u8[scratch + i * (words + 1) + j] = 1;
      kernels.spanHidden(this.spans.at, i, j, rowOf(spans, first + s));
    }
    kernels.learnSpans(this.spans.at, scratch, TOLERANCE);

    // The sentence has two rows for each of its own, so three are spare.
    this.clear(spans, first + count, 3);
    this.clear(labels, first + count, 3);
    this.products.forward(toLabels, first, count);
    const classify = (column: number, classes: number, columns: number, golds: Address): void => {
      const scores = rowOf(labels, first) + 4 * column;
      kernels.softmaxGradients(scores, labels.stride, count, classes, columns, golds + 4 * start);
    };
    classify(0, shape.labels, shape.labels, job.labels);
    classify(shape.labels, shape.unaries, labels.columns - shape.labels, job.unaries);
    kernels.clear(gradientOf(spans, first), count * spans.stride);
    this.products.backward(toLabels, first, count);
    for (let s = 0; s < count; s++) {
      const gradient = gradientOf(spans, first + s);
      kernels.spanBackward(this.spans.at, job.starts[start + s], job.ends[start + s], gradient);
    }
  }
}
