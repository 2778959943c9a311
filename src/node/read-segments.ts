/** Reads sources of text one after another, and gives their segments as soon as they are whole. */
import type { Batch } from '../api/render.js';
import { EspalierError } from '../errors.js';
import { createSplitter, type InputFormat } from '../text/input-formats.js';
import type { Segment } from '../text/segment.js';

export interface TextSource {
  /** Its name in messages. */
  file?: string;
  chunks: AsyncIterable<string> | Iterable<string>;
}

/** Offsets run on from one source to the next; lines count afresh, and no segment spans two. */
export async function* readSegments(
  sources: Iterable<TextSource>,
  format: InputFormat,
): AsyncIterable<Batch> {
  let offset = 0;
  for (const { file, chunks } of sources) {
    const splitter = createSplitter(format, offset);
    let segments: Segment[] = [];
    try {
      for await (const chunk of chunks) {
        offset += chunk.length;
        for (const segment of splitter.push(chunk)) segments.push(segment);
        yield { file, segments };
        segments = [];
      }
    } catch (error) {
      yield { file, segments };
      throw error instanceof EspalierError ? error.at({ file, ...error.place }) : error;
    }
    yield { file, segments: [...splitter.end()] };
  }
}
