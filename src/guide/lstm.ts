/** A bidirectional LSTM's forward pass, as in distil/network/lstm.py. */
import { haveSameItems } from '../base/same-items.js';
import { cachedByWord } from '../base/word-cache.js';
import type { LstmWeights } from '../grammar/guide.js';
import { spellingOf } from '../grammar/word-forms.js';
import type { AffineRecord } from '../wasm/generated/network.js';
import type { Address } from '../wasm/heap.js';
import { guideWord, writeVector, type GuideWord } from './features.js';
import { columnsOf, type Encoder, type Layers } from './layers.js';
import { stepsOf, type Steps } from './steps.js';

/** So many words' shares of the first layer are kept. A word has one place among them. */
const PLACES = 2048;
/** At most so many words are read ahead. */
const WORDS_AHEAD = 1024;

export interface LstmParts extends LstmWeights {
  /** Whether a layer's output is its states alone, with its input not added. */
  isPlainStack?: true;
}

interface Word extends GuideWord {
  /** Its row of the cache. */
  place: number;
}

export class LstmEncoder implements Encoder {
  readonly size: number;
  private readonly stack: { input: AffineRecord; recurrent: AffineRecord[] }[];
  /** f32 [place][gate] */
  private readonly cache: Address;
  /** By place, the word that it holds. */
  private readonly cached = new Array<Word | null>(PLACES).fill(null);
  private lastPlace = 0;
  /** The sentences that were read ahead. */
  private ahead: Steps | undefined;
  /** f32 [row of `ahead`][size] */
  private readonly statesAhead: Address;
  private readonly wordOf = cachedByWord((form): Word => {
    const { features, vector } = guideWord(this.weights, spellingOf(form));
    return { features, vector, place: (this.lastPlace = (this.lastPlace + 1) % PLACES) };
  });

  constructor(
    private readonly layers: Layers,
    private readonly weights: LstmParts,
  ) {
    this.stack = weights.layers.map(({ input, recurrent }) => ({
      input: layers.loadAffine(input),
      recurrent: recurrent.map((direction) => layers.loadAffine(direction)),
    }));
    this.size = 2 * this.stack[0].recurrent[0].inputs;
    this.cache = layers.heap.reserve(PLACES * this.size * 16, 64);
    this.statesAhead = layers.heap.reserve(WORDS_AHEAD * this.size * 4, 64);
  }

  readAhead(sentences: readonly (readonly string[])[]): void {
    let words = 0;
    const steps = stepsOf(sentences.filter(({ length }) => (words += length) <= WORDS_AHEAD));
    this.ahead = undefined;
    this.forward(steps, this.statesAhead);
    this.ahead = steps;
  }

  encode(forms: readonly string[], to: Address): void {
    const { ahead } = this;
    const s = ahead?.sentences.findIndex((other) => haveSameItems(other, forms)) ?? -1;
    if (s < 0) return this.forward(stepsOf([forms]), to);
    const { kernels } = this.layers.heap;
    const bytes = this.size * 4;
    for (let t = 0; t < forms.length; t++)
      kernels.scale(to + t * bytes, this.statesAhead + (ahead!.starts[t] + s) * bytes, 1, bytes);
  }

  private forward({ sentences, starts, forms }: Steps, to: Address): void {
    const { layers, size } = this;
    const { heap, kernels } = layers;
    const [rows, steps] = [forms.length, starts.length - 1];
    const [stateBytes, gateBytes] = [size * 4, size * 16];
    heap.withScratch(() => {
      const gates = heap.reserve(rows * gateBytes, 64);
      const states = heap.reserve(rows * stateBytes, 64);
      const cells = heap.reserve((sentences.length * stateBytes) / 2);
      const firstRows = heap.list(starts);
      this.stack.forEach(({ input, recurrent }, depth) => {
        if (depth === 0) this.firstGates(forms, gates);
        else layers.apply(input, to, rows, gates);
        const quantized = layers.reserveQuantized(sentences.length, size / 2);
        recurrent.forEach(({ at }, half) => {
          const ownGates = gates + (half * gateBytes) / 2;
          const ownStates = states + (half * stateBytes) / 2;
          kernels.recur(at, quantized, cells, ownGates, ownStates, firstRows, steps, half === 1);
        });
        const isAdded = depth > 0 && !this.weights.isPlainStack;
        heap.kernels[isAdded ? 'addScaled' : 'scale'](to, states, 1, rows * stateBytes);
      });
    });
  }

  /** The first layer's input to the gates, which depends on the word alone. */
  private firstGates(forms: readonly string[], to: Address): void {
    const { layers, cache, cached } = this;
    const { heap } = layers;
    const { input } = this.stack[0];
    const [bytes, inputBytes] = [this.size * 16, input.inputs * 4];
    const embedded = heap.zeros(forms.length * inputBytes);
    const missing: { word: Word; at: Address }[] = [];
    for (let i = 0, at = to; i < forms.length; i++, at += bytes) {
      const word = this.wordOf(forms[i]);
      if (cached[word.place] === word) heap.kernels.scale(at, cache + word.place * bytes, 1, bytes);
      else this.embed(word, embedded + (missing.push({ word, at }) - 1) * inputBytes);
    }
    let row = heap.reserve(missing.length * bytes);
    layers.apply(input, embedded, missing.length, row);
    for (const { word, at } of missing) {
      heap.kernels.scale(at, row, 1, bytes);
      heap.kernels.scale(cache + word.place * bytes, row, 1, bytes);
      cached[word.place] = word;
      row += bytes;
    }
  }

  /** Fills a row of zeros with the sum of a word's features' embeddings, and then its vector. */
  private embed({ features, vector }: Word, to: Address): void {
    const { layers } = this;
    const { embeddings, vectors } = this.weights;
    for (const row of features) if (row >= 0) layers.addRow(to, embeddings, row);
    if (vector >= 0)
      writeVector(vectors!, vector, layers.heap.f32, (to >>> 2) + columnsOf(embeddings));
  }
}
