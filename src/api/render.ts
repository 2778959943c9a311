/** Turns a batch of segments into finished output, so that a thread hands back only a string. */
import { SentenceParser } from '../chart/sentence-parser.js';
import { EspalierError } from '../errors.js';
import { toPretty } from '../formats/write-brackets.js';
import type { InputFormat } from '../text/input-formats.js';
import type { Segment } from '../text/segment.js';
import { Model, modelFromBytes } from './model.js';
import { parseSegment, type ParserOptions } from './parser.js';
import { emptySentence, type Sentence } from './sentence.js';

const WRITERS = {
  brackets: (sentence: Sentence) => sentence.brackets,
  pretty: (sentence: Sentence) => sentence.brackets && toPretty(sentence.tree) + '\n',
  json: (sentence: Sentence) => JSON.stringify(sentence),
};

export type OutputFormat = keyof typeof WRITERS;
export const OUTPUT_FORMATS = Object.keys(WRITERS);

/** All that a thread needs to render batches. It survives `structuredClone`. */
export interface RenderJob {
  model: { bytes: Uint8Array; file: string };
  options: ParserOptions;
  input: InputFormat;
  output: OutputFormat;
}

export interface Batch {
  file?: string;
  segments: Segment[];
}

export interface Rendered {
  text: string;
  /** A message for each segment that was refused. Its record is blank, so lines stay aligned. */
  failures: string[];
}

export function createRenderer(job: RenderJob): (batch: Batch) => Rendered {
  const model = modelFromBytes(job.model.bytes, job.model.file);
  const engine = new SentenceParser(Model.open(model), job.options);
  const write = WRITERS[job.output];
  return ({ file, segments }) => {
    const failures: string[] = [];
    const recordOf = (segment: Segment): Sentence & { error?: string } => {
      try {
        return parseSegment(engine, segment, job.input);
      } catch (error) {
        if (!(error instanceof EspalierError)) throw error;
        const { message } = error.at({ file });
        failures.push(message);
        return { ...emptySentence(), error: message };
      }
    };
    return { text: segments.map((segment) => write(recordOf(segment)) + '\n').join(''), failures };
  };
}
