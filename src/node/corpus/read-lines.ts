/** The lines of one file, for readers that take a line at a time. */
import { EspalierError } from '../../base/errors.js';
import { readText, type DecodeOptions } from '../io/decode.js';
import { sourceName } from '../io/file-error.js';
import { readSegments } from './read-segments.js';

export interface Line {
  /** Without its line ending. */
  text: string;
  /** From 1. */
  line: number;
}

/** Gives each as soon as it is whole, and an error in place of one that is too long. */
export async function* linesOrFaults(
  source: string,
  decoding: DecodeOptions = {},
): AsyncIterable<Line | EspalierError> {
  const file = sourceName(source);
  const chunks = readText(source, decoding);
  for await (const { segments } of readSegments([{ file, chunks }], 'tokens')) {
    for (const { text, line, fault } of segments) {
      yield fault ? new EspalierError('too-large', fault, { file, line }) : { text, line };
    }
  }
}

export async function* readLines(source: string, decoding?: DecodeOptions): AsyncIterable<Line> {
  for await (const line of linesOrFaults(source, decoding)) {
    if (line instanceof EspalierError) throw line;
    yield line;
  }
}
