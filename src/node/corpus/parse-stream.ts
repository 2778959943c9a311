/** Parsing input of any size on worker threads, as an async iterator. */
import { availableParallelism } from 'node:os';
import { check, checkOptions, isObject, ofType, oneOf, THREADS } from '../../base/check-options.js';
import { DEFAULT_FIELDS, documentObject } from '../../batch/documents.js';
import { formatOf } from '../../api/engine.js';
import type { ModelSource } from '../../api/load.js';
import { PARSER_CHOICES, type ParserOptions, type TextOptions } from '../../api/parser-options.js';
import { PARSER_OPTIONS, THREAD_RULES } from '../../api/option-table.js';
import type { ParseJob } from '../../batch/batch.js';
import type { Sentence } from '../../api/sentence.js';
import { EspalierError } from '../../base/errors.js';
import { withoutRepeats } from '../../base/warnings.js';
import { loadScript } from '../../worker/load-script.js';
import type { ReadTextOptions } from '../io/decode.js';
import { loadModel, readModelFile, sharedBytesOf } from '../model/model-files.js';
import { InputLanguage } from './input-language.js';
import { ParsePool, TIMEOUT } from './parse-pool.js';
import { lenientSource, readSegments, type TextSource } from './read-segments.js';

/** One text, whole or in pieces that are joined with nothing between them. Bytes may be gzip. */
export type TextStream = string | Pieces<string> | Pieces<Uint8Array>;

/** A stream or a list of parts of one text. */
type Pieces<Piece> = Iterable<Piece> | AsyncIterable<Piece>;

/** The options of `parseStream`: those of a parser, except functions that cannot go to a thread. */
export interface StreamOptions extends Omit<
  ParserOptions,
  'loss' | 'tokenizer' | 'splitter' | 'signal'
> {
  /** The default is the bundled English model. */
  model?: ModelSource;
  /** The form of the text. The default is `text`. */
  input?: TextOptions['input'];
  /** The encoding of bytes. The default is to detect it. */
  encoding?: string;
  /** The default is every core. The results never depend on it. */
  threads?: number;
  /** The seconds that one sentence may take. The default is 600. */
  timeout?: number;
  /** Stops the threads at once, and makes the iterator throw an `aborted` error. */
  signal?: AbortSignal;
}

/** The options of `parseStream` for JSON Lines. */
export interface DocumentOptions extends Omit<StreamOptions, 'input'> {
  /** Each line is a JSON object that holds a text. */
  input: 'jsonl';
  /** The field that holds each document's text. The default is `text`. */
  field?: string;
  /** The form of that text. The default is `text`. */
  fieldInput?: TextOptions['input'];
  /** The field to add. The default is `sentences`. */
  outField?: string;
}

/** A sentence from `parseStream`. One that failed has no tokens, and says why in `error`. */
export type StreamedSentence = Sentence & { error?: string };

/** A document with its sentences added, or with `error`. */
export interface StreamedDocument {
  /** The document's own fields, unchanged. */
  [field: string]: unknown;
  /** Its sentences, unless `outField` gives them another name. */
  sentences?: StreamedSentence[];
}

const RULES = {
  ...PARSER_OPTIONS,
  ...THREAD_RULES,
  model: { expected: 'a model', accepts: () => true },
  input: oneOf([...PARSER_CHOICES.input, 'jsonl']),
  encoding: ofType('string'),
  threads: THREADS,
  timeout: TIMEOUT,
  field: ofType('string'),
  fieldInput: oneOf(PARSER_CHOICES.input),
  outField: ofType('string'),
};

/**
 * The sentences of a text, in order, each as soon as it is parsed. The source is read only a little
 * ahead of the caller, so memory stays flat. Leaving the loop stops the threads.
 */
export function parseStream(
  source: TextStream,
  options?: StreamOptions,
): AsyncGenerator<StreamedSentence, void>;
/** The documents of JSON Lines text. */
export function parseStream(
  source: TextStream,
  options: DocumentOptions,
): AsyncGenerator<StreamedDocument, void>;
export async function* parseStream(
  source: TextStream,
  options: StreamOptions | DocumentOptions = {},
): AsyncGenerator<unknown, void> {
  checkOptions(options, RULES);
  const {
    encoding,
    timeout,
    signal,
    onWarning,
    threads = availableParallelism(),
    ...rest
  } = options;
  // Taken before anything is awaited: a stream that fails unwatched would end the process.
  const pieces = piecesOf(source);
  const first = pieces.next();
  first.catch(() => undefined);
  const warn = withoutRepeats((message) => onWarning?.(message));
  try {
    const job = await jobOf(rest, warn);
    const text = new InputLanguage(job, warn, options.model === undefined);
    const input = async function* (): ReturnType<typeof readSegments> {
      const read = textOf(await first, pieces, { encoding, onWarning: warn });
      const format = job.documents ? 'jsonl' : formatOf(job.input);
      yield* text.watch(readSegments([read], format, { language: text.language }));
    };
    const script = await loadScript();
    const pool = new ParsePool(job, threads, { timeout, background: true, script });
    for await (const { result } of pool.stream(input(), signal)) {
      result.notes?.forEach((note) => warn(note));
      for (const record of result.records ?? result.documents!.map(documentObject)) {
        signal?.throwIfAborted();
        yield record;
      }
    }
  } catch (error) {
    throw signal?.aborted ? new EspalierError('aborted', 'parsing was aborted') : error;
  } finally {
    // Not awaited, since a source that is waiting answers only after its next piece.
    pieces.return(undefined).catch(() => undefined);
  }
}

async function jobOf(
  given: Omit<DocumentOptions, 'input'> & { input?: TextOptions['input'] | 'jsonl' },
  onWarning: (message: string) => void,
): Promise<ParseJob> {
  const { model: source, input = 'text', fieldInput = 'text', ...more } = given;
  const { field = DEFAULT_FIELDS.field, outField = DEFAULT_FIELDS.outField, ...options } = more;
  const model =
    source === undefined || typeof source === 'string'
      ? await readModelFile(source, { onWarning, preset: options.preset })
      : { bytes: sharedBytesOf(await loadModel(source, { onWarning })), file: 'the model' };
  const form =
    input === 'jsonl' ? { input: fieldInput, documents: { field, outField } } : { input };
  return { model, options, ...form };
}

function piecesOf(source: TextStream): AsyncGenerator<unknown, void> {
  const isWhole = typeof source === 'string' || source instanceof Uint8Array;
  const accepts = (value: unknown): boolean =>
    isWhole || (isObject(value) && (Symbol.asyncIterator in value || Symbol.iterator in value));
  check('the text', source, { expected: 'a string, or a stream of strings or bytes', accepts });
  return (async function* () {
    yield* isWhole ? [source] : source;
  })();
}

/** The first piece tells whether all are text or bytes. */
function textOf(
  first: IteratorResult<unknown>,
  rest: AsyncIterable<unknown>,
  options: ReadTextOptions,
): TextSource {
  const isBytes = first.value instanceof Uint8Array;
  const rule = {
    expected: isBytes ? 'bytes, as the first is' : 'a string',
    accepts: (piece: unknown) =>
      isBytes ? piece instanceof Uint8Array : typeof piece === 'string',
  };
  async function* chunks(): AsyncIterable<string | Buffer> {
    for (const pieces of first.done ? [] : [[first.value], rest]) {
      for await (const piece of pieces) {
        check('each piece of the text', piece, rule);
        yield* slices(piece as string | Uint8Array);
      }
    }
  }
  if (!isBytes) return { file: 'input', chunks: chunks() as AsyncIterable<string> };
  return lenientSource('input', { ...options, bytes: chunks() as AsyncIterable<Buffer> });
}

/** A large piece is cut up, so that its segments need not all be held at once. */
function* slices(piece: string | Uint8Array): Iterable<string | Buffer> {
  for (let at = 0; at < piece.length; at += 1 << 16) {
    const end = at + (1 << 16);
    yield typeof piece === 'string' ? piece.slice(at, end) : Buffer.from(piece.subarray(at, end));
  }
}
