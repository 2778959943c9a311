/** The scorer for a guide that `espalier train` made. */
import { cachedByWord } from '../../base/word-cache.js';
import type { LstmGuide } from '../../grammar/guide.js';
import { spellingOf } from '../../grammar/word-forms.js';
import type { Address, Heap } from '../../wasm/heap.js';
import { guideWord, writeVector } from '../features.js';
import { layOutNetwork, rowOf, weightsOf, type Layout } from './layout.js';
import { NO_DROPOUT, Network } from './network.js';
import { SpansRecord } from '../../wasm/generated/guide.js';
import { LABEL_BATCH, labelSpans, type SpanScorer } from '../span-scorer.js';

export class LstmScorer implements SpanScorer {
  private readonly wordOf = cachedByWord((form) => guideWord(this.guide, spellingOf(form)));
  private readonly layout: Layout;
  private readonly network: Network;
  private readonly embeddings: Address;

  constructor(
    private readonly heap: Heap,
    readonly guide: LstmGuide,
    maxWords: number,
  ) {
    this.layout = layOutNetwork(heap, guide.shape, Math.max(maxWords + 2, LABEL_BATCH));
    this.network = new Network(heap, this.layout, heap.zeros(SpansRecord.BYTES));
    this.embeddings = heap.copy(guide.embeddings.values);
    const top = heap.top;
    weightsOf(this.layout).forEach((matrix, m) => {
      const { factors, values } = guide.matrices[m];
      const codes = heap.copy(values);
      for (let row = 0; row < matrix.rows; row++) {
        const from = codes + row * matrix.columns;
        heap.kernels.addBytes(rowOf(matrix, row), from, factors[row], matrix.columns * 4);
      }
    });
    heap.top = top;
  }

  read(forms: readonly string[]): Address {
    const words = forms.map(this.wordOf);
    const { heap, guide, layout } = this;
    const { embedding, tags } = guide.shape;
    const { input } = layout.layers[0];
    const rows = { first: 1, count: words.length };
    this.network.clear(input, rows);
    words.forEach(({ features, vector }, i) => {
      const to = rowOf(input, i + 1);
      for (const row of features) {
        if (row < 0) continue;
        const from = this.embeddings + row * embedding;
        heap.kernels.addBytes(to, from, guide.embeddings.factors[row], embedding * 4);
      }
      if (vector >= 0) writeVector(guide.vectors!, vector, heap.f32, to / 4 + embedding);
    });
    this.network.forward(rows, NO_DROPOUT);
    for (let i = 0; i < words.length; i++) heap.kernels.logSoftmax(this.tags(i), tags);
    const scores = heap.reserve(words.length * (words.length + 1) * 4);
    heap.kernels.scoreSpans(this.network.spans, scores);
    return scores;
  }

  tags(word: number): Address {
    return rowOf(this.layout.tags, word + 1);
  }

  label(spans: readonly number[]): void {
    const { heap, layout, network } = this;
    labelSpans(heap, network.spans, spans, layout.shape, layout.spans, layout.labels, (count) => {
      heap.kernels.clear(layout.labels.at, count * layout.labels.stride);
      network.apply(layout.toLabels, 0, count);
    });
  }

  labels(span: number): Address {
    return rowOf(this.layout.labels, span);
  }
}
