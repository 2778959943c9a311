/** What the threads that train the guide are given, and the batch that they share at each step. */
import { mix, uniformAt } from '../../base/random.js';
import type { CodedVectors } from '../../grammar/guide.js';
import type { Address, Heap } from '../../wasm/heap.js';
import type { TrainingCorpus } from '../corpus.js';
import type { Layout } from './layout.js';

export interface GuideRates {
  /** The share of each layer's units that are dropped. */
  dropout: number;
  /**
   * A word seen n times is hidden with probability this / (this + n). Its spelling and vector stay.
   */
  wordDropout: number;
  /** Adam's peak rate for the LSTM's weights. */
  learning: number;
  /** Its peak rate for the heads, which are all the weights above the LSTM. */
  headLearning: number;
  /** The peak rate for the embeddings. */
  embeddingLearning: number;
  /** How much of its first moment Adam keeps at each step. */
  momentum: number;
  /** The weight decay. */
  decay: number;
}

/** The corpus's distinct words, as the guide sees them. */
interface Forms {
  /**
   * By form, the address of its features, and at last where they end. They are i32 rows of the
   * embeddings. If a form has one for the word itself, that is its first.
   */
  starts: Uint32Array;
  /** By form, how often its word was seen; 0 if the word itself has no embedding. */
  counts: Int32Array;
  /** By form, its row of the word vectors, or -1. */
  vectors: Int32Array;
}

export interface GuideJob extends Pick<TrainingCorpus, 'treeStarts' | 'words' | 'starts' | 'ends'> {
  kind: 'guide';
  /** The network's weights and activations. */
  layout: Layout;
  /** An EmbeddingsRecord, with a row for each feature. */
  embeddings: Address;
  /** Room for the gradient of the span weights from each sentence of a batch. */
  spanWeightGradients: Address;
  /** i32: the batch's number of sentences and of rows, then a tree and a first row for each. */
  batch: Address;
  /** How many batches the whole run has. */
  steps: number;
  /** For dropout. */
  seed: number;
  /** Of learning and dropout. */
  rates: GuideRates;
  /** What `words` refers to. */
  forms: Forms;
  /** Null if there are no word vectors. */
  vectors: CodedVectors | null;
  /** i32 [word]: its tag. */
  tags: Address;
  /** i32 [span]: the class of its own label, or -1. */
  labels: Address;
  /** i32 [span]: the class of its unary node. */
  unaries: Address;
}

/** A tree in a batch. */
export interface BatchSentence {
  /** Its number in the corpus. */
  tree: number;
  /** The row of its first word. */
  first: number;
  /** How many words it has. The row after them is its own too. */
  count: number;
}

/** Row 0 belongs to no sentence, and is not counted. */
export function writeBatch(heap: Heap, { batch, treeStarts }: GuideJob, trees: number[]): void {
  let rows = 0;
  trees.forEach((tree, s) => {
    heap.i32.set([tree, rows + 1], batch / 4 + 2 + 2 * s);
    rows += treeStarts[tree + 1] - treeStarts[tree] + 1;
  });
  heap.i32.set([trees.length, rows], batch / 4);
}

export function batchSize({ i32 }: Heap, { batch }: GuideJob): { sentences: number; rows: number } {
  return { sentences: i32[batch / 4], rows: i32[batch / 4 + 1] };
}

export function sentenceOf({ i32 }: Heap, job: GuideJob, index: number): BatchSentence {
  const { batch, treeStarts } = job;
  const tree = i32[batch / 4 + 2 + 2 * index];
  const first = i32[batch / 4 + 3 + 2 * index];
  return { tree, first, count: treeStarts[tree + 1] - treeStarts[tree] };
}

/** Where the features start that a word of the corpus shows at this step. */
export function firstFeature(job: GuideJob, step: number, word: number): Address {
  const { forms, words, seed, rates } = job;
  const count = forms.counts[words[word]];
  const isHidden =
    count > 0 && uniformAt(mix(seed, step), word) < rates.wordDropout / (rates.wordDropout + count);
  return forms.starts[words[word]] + (isHidden ? 4 : 0);
}
