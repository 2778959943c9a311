/** The answer to /parse, in JSON or in CoNLL-U. */
import type { Engine } from '../../api/engine.js';
import type { InputKind } from '../../api/parser-options.js';
import { EspalierError } from '../../base/errors.js';
import { conllu, ud } from '../../batch/writers/conllu.js';
import type { Writer } from '../../batch/writers/writer.js';
import { comment } from '../../formats/write-conllu.js';
import { documentsOf, type LazyAnswer, type PendingSentence } from './documents.js';
import type { ParseRequest } from './requests.js';

const NOT_IN_CONLLU = ['kbest', 'samples', 'confidence', 'probabilities', 'substates'] as const;

export function answerParse(request: ParseRequest, engine: Engine): LazyAnswer {
  const { text, texts, tokens, sentences, input, language, output = 'json', ...call } = request;
  const given = { text, texts, tokens, sentences, input, language };
  if (output === 'json') {
    const documents = documentsOf(engine, given, call);
    return { type: 'application/json', pieces: asJson(documents, texts !== undefined) };
  }
  const lost = NOT_IN_CONLLU.find((name) => call[name]);
  if (lost) {
    throw new EspalierError('bad-option', `CoNLL-U has no room for "${lost}"; ask for JSON`);
  }
  const writer = output === 'ud' || call.ud ? ud : conllu;
  const documents = documentsOf(engine, given, { ...call, ...writer.implies });
  const form = (tokens ?? sentences) ? 'tokens' : (input ?? 'text');
  return {
    type: 'text/plain; charset=utf-8',
    pieces: asConllu(documents, texts !== undefined, writer, form),
  };
}

function* asJson(documents: PendingSentence[][], isList: boolean): Iterable<string> {
  if (isList) yield '{"documents":[';
  for (const [document, sentences] of documents.entries()) {
    yield `${document > 0 ? ',' : ''}{"sentences":[`;
    for (const [index, sentence] of sentences.entries()) {
      yield `${index > 0 ? ',' : ''}${JSON.stringify(sentence.parse())}`;
    }
    yield ']}';
  }
  yield isList ? ']}\n' : '\n';
}

/** A sentence without words has no block, so the ids tell which sentence of the request each is. */
function* asConllu(
  documents: PendingSentence[][],
  isList: boolean,
  writer: Writer,
  input: InputKind,
): Iterable<string> {
  for (const [document, sentences] of documents.entries()) {
    let opening = isList ? comment('newdoc id', String(document + 1)) : '';
    for (const [index, sentence] of sentences.entries()) {
      const id = `${isList ? `${document + 1}-` : ''}${index + 1}`;
      const block = writer.sentence!(sentence.parse(), { ...sentence.segment, id }, input);
      // UD allows one `newdoc` in a block, and one that was read as CoNLL-U may have its own.
      yield block ? `${/^#\s*newdoc\b/m.test(block) ? '' : opening}${block}\n` : '';
      if (block) opening = '';
    }
  }
}
