/** A network that judges a sentence's tags, spans and labels from all of its words. */
import type { Address } from '../wasm/heap.js';

/** Spans are labelled this many at a time. */
export const LABEL_BATCH = 64;

/** Every address is of f32 values in the heap that the scorer was made on. */
export interface SpanScorer {
  /**
   * Reads a sentence, given as the forms of src/grammar/word-forms.ts. Returns a new table,
   * [start][words + 1], of the log odds that each span is a node of the binarised tree.
   */
  read(forms: readonly string[]): Address;
  /** After `read`: the log probabilities of a word's tags. */
  tags(word: number): Address;
  /** After `read`: labels up to LABEL_BATCH spans, given as start, end, start, end... */
  label(spans: readonly number[]): void;
  /** For a span of the last batch: log probabilities of the label classes, then the unary ones. */
  labels(span: number): Address;
}
