/** The stretch of input that becomes one tree, and the streaming splitters' common shape. */
import { EspalierError } from '../errors.js';

/** A sentence or a line, not yet cut into tokens, and so cheap to send to another thread. */
export interface Segment {
  text: string;
  /** Its offset in the whole input. */
  start: number;
  /** The line that it starts on, from 1. */
  line: number;
}

/** Takes text in chunks. How the text is cut into chunks never changes the segments. */
export interface Splitter {
  /** The segments that this chunk completes. */
  push(chunk: string): Iterable<Segment>;
  /** What is left when the text ends. */
  end(): Iterable<Segment>;
}

/** The most characters in one segment. It bounds the memory that a stream can take. */
export const LONGEST_SEGMENT = 1_000_000;

export function checkLength(length: number, line: number, what: string): void {
  if (length <= LONGEST_SEGMENT) return;
  const reason = `this ${what} is longer than the limit of 1,000,000 characters`;
  throw new EspalierError('too-large', reason, { line });
}
