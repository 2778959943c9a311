/** The four kinds of input that a request may have, in one form: documents, each a list of sentences. */
import { segmentsOf, type Engine, type SentenceRecord } from '../../api/engine.js';
import { givenTokens, type TokenInput } from '../../api/own-tokens.js';
import type { InferenceOptions } from '../../api/parser-options.js';
import { emptySentence } from '../../api/sentence.js';
import { EspalierError } from '../../base/errors.js';
import type { Segment } from '../../text/segment.js';
import type { Input } from './requests.js';

/** An answer whose work is done as its pieces are asked for. There is a piece for every sentence. */
export interface LazyAnswer {
  /** Its Content-Type. */
  type: string;
  /** Its text, in order. */
  pieces: Iterable<string>;
}

export interface PendingSentence {
  /** Its part of the input. */
  segment: Segment;
  /**
   * Call it once for each sentence of the request, in order. It gives a record with `error` if this
   * sentence is refused, and throws if the request is.
   */
  parse(): SentenceRecord;
}

/** Each text, with what messages call it. None if the request has tokens. */
export function textsOf({ text, texts = [] }: Input): { text: string; file?: string }[] {
  return text === undefined ? texts.map((text, i) => ({ text, file: `texts[${i}]` })) : [{ text }];
}

/** Cuts the input into sentences, but parses none yet. Only `texts` gives other than one document. */
export function documentsOf(
  engine: Engine,
  request: Input,
  call: InferenceOptions,
): PendingSentence[][] {
  const { tokens, sentences } = request;
  if (sentences) return [tokenizedSentences(engine, sentences, call)];
  if (!tokens) return textSentences(engine, request, call);
  const parse = (): SentenceRecord => engine.parseTokens(givenTokens(tokens), call);
  return [[{ segment: segmentOf(tokens, 0), parse }]];
}

function tokenizedSentences(
  engine: Engine,
  sentences: TokenInput[][],
  call: InferenceOptions,
): PendingSentence[] {
  const ahead = engine.lookAhead(sentences, givenTokens, call);
  return sentences.map((given, index) => ({
    segment: segmentOf(given, index),
    parse() {
      try {
        return engine.parseTokens(ahead?.next().value ?? givenTokens(given), call);
      } catch (error) {
        if (!(error instanceof EspalierError)) throw error;
        return { ...emptySentence(call), error: messageOf(error, `sentences[${index}]`) };
      }
    },
  }));
}

/** The engine gets the segments of all the texts at once, so that it looks ahead across short ones too. */
function textSentences(
  engine: Engine,
  request: Input,
  call: InferenceOptions,
): PendingSentence[][] {
  const { input = 'text', language } = request;
  const cutting = { lenient: true, language: engine.language(language) };
  const documents = textsOf(request).map(({ text, file }) => {
    // As in the library's `parse`, a byte-order mark is no part of the first word.
    const start = text.startsWith('\ufeff') ? 1 : 0;
    return { file, segments: segmentsOf(text.slice(start), input, start, cutting) };
  });
  let currentFile: string | undefined;
  const records = engine.parseSegments(
    documents.flatMap(({ segments }) => segments),
    input,
    { ...call, language },
    (error) => messageOf(error, currentFile),
  );
  return documents.map(({ file, segments }) =>
    segments.map((segment) => ({
      segment,
      parse() {
        currentFile = file;
        return records.next().value!;
      },
    })),
  );
}

/** A bad option is the fault of the whole request, whichever sentence shows it. */
function messageOf(error: EspalierError, file?: string): string {
  if (error.code === 'bad-option') throw new EspalierError(error.code, error.reason);
  return error.at({ file }).message;
}

/** The tokens as a line, with a field for each, from which CoNLL-U gets the words of a refused sentence. */
function segmentOf(tokens: TokenInput[], index: number): Segment {
  const words = tokens.map((token) => (typeof token === 'string' ? token : token.text));
  const text = words.map((word) => word.trim().replace(/\s/g, '\u00a0') || '_').join(' ');
  return { text, start: 0, line: index + 1 };
}
