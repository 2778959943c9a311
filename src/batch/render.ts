/** Turns a batch of segments into finished output, so that a thread hands back only a string. */
import { EspalierError } from '../base/errors.js';
import { toPretty } from '../formats/write-brackets.js';
import { fillConllu, wordsToConllu } from '../formats/write-conllu.js';
import { createBerkeleyRenderer, type BerkeleyJob } from './berkeley-render.js';
import { renderDocument, type DocumentFields } from './documents.js';
import { Engine, onlyTree, type ConstrainedSegment } from '../api/engine.js';
import { modelFromBytes } from '../api/model.js';
import type { InputKind, ParserOptions } from '../api/parser-options.js';
import { emptySentence, withSubstates, type Sentence } from '../api/sentence.js';

/** A list of trees takes a line each, and ends with a blank one. */
const WRITERS = {
  brackets: ({ brackets, kbest, samples }: Sentence) =>
    (kbest ?? samples)?.map((tree) => tree.brackets + '\n').join('') ?? brackets,
  pretty: ({ brackets, tree, kbest, samples }: Sentence) =>
    (kbest ?? samples)
      ?.map((one) => toPretty(onlyTree(one.brackets, { raw: true })) + '\n\n')
      .join('') ??
    (brackets && toPretty(withSubstates(tree)) + '\n'),
  json: (sentence: Sentence) => JSON.stringify(sentence),
  /** `block` is the sentence as it was read, if that was CoNLL-U too. */
  conllu: ({ tokens, heads = [] }: Sentence, block?: string) =>
    block && tokens.length > 0 ? fillConllu(block, tokens, heads) : wordsToConllu(tokens, heads),
};

export type OutputFormat = keyof typeof WRITERS;
export const OUTPUT_FORMATS = Object.keys(WRITERS);

/** All that a thread needs to render batches. It survives `structuredClone`. */
export type RenderJob = ParseJob | BerkeleyJob;

export interface ParseJob {
  model: { bytes: Uint8Array; file: string };
  options: ParserOptions;
  input: InputKind;
  output: OutputFormat;
  /** Given if each segment is a JSON Lines document, whose text is in the form `input`. */
  documents?: DocumentFields;
}

export interface Batch {
  file?: string;
  segments: ConstrainedSegment[];
}

export interface Rendered {
  text: string;
  /** A message for each segment that was refused. Its record is blank, so lines stay aligned. */
  failures: string[];
  /** Messages that are no failure. */
  notes?: string[];
  /** For the closing count. Blank lines and failures are no sentences. */
  sentences?: number;
  fallbacks?: number;
}

export function createRenderer(job: RenderJob): (batch: Batch) => Rendered {
  if ('berkeley' in job) return createBerkeleyRenderer(job);
  const model = modelFromBytes(job.model.bytes, job.model.file);
  const notes: string[] = [];
  const heads = job.output === 'conllu' || job.options.heads;
  const engine = new Engine(model, {
    ...job.options,
    heads,
    onWarning: (note) => notes.push(note),
  });
  const write = (sentence: Sentence, { text }: ConstrainedSegment): string =>
    WRITERS[job.output](sentence, job.input === 'conllu' ? text : undefined);
  return ({ file, segments }) => {
    const tally = { failures: [] as string[], sentences: 0, fallbacks: 0 };
    const refuse = (error: unknown): string => {
      if (!(error instanceof EspalierError) || error.code === 'bad-option') throw error;
      const { message } = error.at({ file });
      tally.failures.push(message);
      return message;
    };
    const recordOf = (segment: ConstrainedSegment): Sentence & { error?: string } => {
      try {
        const sentence = engine.parseSegment(segment, job.input);
        if (sentence.tokens.length > 0) tally.sentences++;
        if (sentence.fallback !== null) tally.fallbacks++;
        return sentence;
      } catch (error) {
        return { ...emptySentence(job.options), error: refuse(error) };
      }
    };
    const render = (segment: ConstrainedSegment): string => write(recordOf(segment), segment);
    const asJson = (segment: ConstrainedSegment): string =>
      job.output === 'json' ? render(segment) : JSON.stringify(render(segment));
    const records = segments.map((segment) =>
      job.documents
        ? renderDocument(segment, job.documents, job.input, { sentence: asJson, refuse })
        : render(segment),
    );
    return {
      text: records.map((record) => record + '\n').join(''),
      ...tally,
      notes: notes.splice(0),
    };
  };
}
