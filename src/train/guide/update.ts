/** The end of a step: each matrix sums its gradient over the batch's rows, and is moved against it. */
import type { Heap } from '../../wasm/heap.js';
import type { Range } from '../../wasm/records.js';
import { batchSize, firstFeature, sentenceOf, type GuideJob } from './job.js';
import {
  gradientOf,
  headsOf,
  mapsOf,
  rowOf,
  type Layout,
  type LinearMap,
  type Weights,
} from './layout.js';
import { packWeights, Products } from './products.js';

/** The first is the embeddings, the last the span weights, and each linear map has one between. */
export function updateTasks(layout: Layout): number {
  return mapsOf(layout).length + 2;
}

export class Update {
  private readonly maps: LinearMap[];
  private readonly products: Products;

  constructor(
    private readonly job: GuideJob,
    private readonly heap: Heap,
    scratch: Range,
  ) {
    this.maps = mapsOf(job.layout);
    this.products = new Products(heap, scratch);
  }

  run(step: number, index: number): void {
    const { rates, steps } = this.job;
    // The learning rate rises for the first steps, then falls in a line to zero.
    const factor = Math.min((step + 1) / Math.min(200, steps / 10), 1) * (1 - step / steps);
    if (index === 0) this.updateEmbeddings(step, rates.embeddingLearning * factor);
    else if (index > this.maps.length) this.updateSpanWeights(rates.headLearning * factor);
    else this.updateMap(this.maps[index - 1], factor);
  }

  private adam(weights: Weights, rate: number, decay: number): void {
    const { apart, rows, columns } = weights;
    const { momentum } = this.job.rates;
    for (let row = 0; row < rows; row++) {
      this.heap.kernels.adam(rowOf(weights, row), apart, columns * 4, rate, momentum, decay);
    }
  }

  private updateMap(map: LinearMap, factor: number): void {
    const { job, heap } = this;
    const isHead = headsOf(job.layout).includes(map);
    const rate = factor * (isHead ? job.rates.headLearning : job.rates.learning);
    const { rows } = batchSize(heap, job);
    const isOverSpans = map === job.layout.toLabels;
    this.products.addGradients(map, 1, isOverSpans ? 2 * rows : rows);
    if (map.bias) this.adam(map.bias, rate, 0);
    this.adam(map.weights, rate, job.rates.decay);
    packWeights(heap, map);
  }

  private updateSpanWeights(rate: number): void {
    const { job, heap } = this;
    const { spanWeights } = job.layout;
    const { at, apart } = spanWeights;
    const { sentences } = batchSize(heap, job);
    heap.kernels.addRows(at + apart, job.spanWeightGradients, apart, sentences, apart / 4);
    this.adam(spanWeights, rate, 0);
  }

  private updateEmbeddings(step: number, rate: number): void {
    const { job, heap } = this;
    const { embeddings, forms, words } = job;
    const { input } = job.layout.layers[0];
    for (let s = 0; s < batchSize(heap, job).sentences; s++) {
      const { tree, first, count } = sentenceOf(heap, job, s);
      for (let i = 0, word = job.treeStarts[tree]; i < count; i++, word++) {
        const [from, end] = [firstFeature(job, step, word), forms.starts[words[word] + 1]];
        heap.kernels.addEmbeddingGradient(embeddings, from, end, gradientOf(input, first + i));
      }
    }
    heap.kernels.updateEmbeddings(embeddings, rate);
  }
}
