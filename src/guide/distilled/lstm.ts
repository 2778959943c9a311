/** The forward pass of distil/network/lstm.py. */
import { cachedByWord } from '../../base/word-cache.js';
import type { LstmWeights } from '../../grammar/guide.js';
import { spellingOf } from '../../grammar/word-forms.js';
import type { AffineRecord } from '../../wasm/generated/network.js';
import type { Address } from '../../wasm/heap.js';
import { guideWord, writeVector } from '../features.js';
import { columnsOf, type Encoder, type Layers } from './layers.js';

export class LstmEncoder implements Encoder {
  readonly size: number;
  private readonly embeddings: Address;
  private readonly stack: { input: AffineRecord; recurrent: AffineRecord[] }[];
  private readonly wordOf = cachedByWord((form) => guideWord(this.weights, spellingOf(form)));

  constructor(
    private readonly layers: Layers,
    private readonly weights: LstmWeights,
  ) {
    this.embeddings = layers.heap.copy(weights.embeddings.values);
    this.stack = weights.layers.map(({ input, recurrent }) => ({
      input: layers.loadAffine(input),
      recurrent: recurrent.map((direction) => layers.loadAffine(direction)),
    }));
    this.size = 2 * this.stack[0].recurrent[0].inputs;
  }

  encode(forms: readonly string[], to: Address): void {
    const { layers, size } = this;
    const { heap, kernels } = layers;
    const words = forms.length;
    const [stateBytes, gateBytes] = [size * 4, size * 16];
    heap.withScratch(() => {
      const embedded = this.embed(forms);
      const gates = heap.reserve(words * gateBytes);
      const states = heap.reserve(words * stateBytes);
      const cells = heap.reserve(stateBytes / 2);
      const quantized = layers.reserveQuantized(1, size / 2);
      heap.kernels.clear(to, words * stateBytes);
      this.stack.forEach(({ input, recurrent: [forward, backward] }, depth) => {
        layers.apply(input, depth === 0 ? embedded : to, words, gates);
        kernels.recur(forward.at, quantized, cells, gates, gateBytes, states, stateBytes, words);
        const lastGates = gates + (words - 0.5) * gateBytes;
        const lastStates = states + (words - 0.5) * stateBytes;
        kernels.recur(
          backward.at,
          quantized,
          cells,
          lastGates,
          -gateBytes,
          lastStates,
          -stateBytes,
          words,
        );
        heap.kernels.addScaled(to, states, 1, words * stateBytes);
      });
    });
  }

  /** A row for each word: the sum of its features' embeddings, then its vector. */
  private embed(forms: readonly string[]): Address {
    const { heap } = this.layers;
    const { embeddings, vectors } = this.weights;
    const columns = columnsOf(embeddings);
    const stride = this.stack[0].input.inputs * 4;
    const rows = heap.zeros(forms.length * stride);
    forms.forEach((form, i) => {
      const { features, vector } = this.wordOf(form);
      const to = rows + i * stride;
      for (const row of features) {
        if (row < 0) continue;
        heap.kernels.addBytes(
          to,
          this.embeddings + row * columns,
          embeddings.factors[row],
          columns * 4,
        );
      }
      if (vector >= 0) writeVector(vectors!, vector, heap.f32, to / 4 + columns);
    });
    return rows;
  }
}
