/**
 * What a thread does with a request: from the body's bytes to the answer's. Even reading the JSON
 * and the pattern is done here, so that no body can hold up the thread that accepts and refuses.
 */
import { Engine } from '../../api/engine.js';
import { Model, modelFromBytes } from '../../api/model.js';
import type { ParserOptions } from '../../api/parser-options.js';
import { EspalierError } from '../../base/errors.js';
import { answerGrep } from './grep.js';
import { answerParse } from './parse.js';
import { readGrepRequest, readParseRequest } from './requests.js';

export interface ServerSetup {
  /** The model file's contents, and its name for messages. */
  model: { bytes: Uint8Array; file: string };
  /** Those for every request. */
  options: ParserOptions;
}

export interface Task {
  /** Where the request was sent. */
  route: '/parse' | '/grep';
  /** The request's, unread. */
  body: Uint8Array;
  /** One number in shared memory, which becomes 1 when nobody waits for the answer any more. */
  abandoned: Int32Array;
}

export interface Answer {
  /** Its Content-Type. */
  type: string;
  /** Its body. */
  bytes: Uint8Array<ArrayBuffer>;
}

const MOST_ANSWER_CHARACTERS = 100_000_000;

export function createHandler({ model: file, options }: ServerSetup): (task: Task) => Answer {
  const model = modelFromBytes(file.bytes, file.file);
  const engine = new Engine(model, options);
  const searching = { engine, model: Model.contents(model), headRules: options.headRules };

  return ({ route, body, abandoned }) => {
    const { type, pieces } =
      route === '/grep'
        ? answerGrep(readGrepRequest(body), searching)
        : answerParse(readParseRequest(body), engine);
    const written: string[] = [];
    let length = 0;
    for (const piece of pieces) {
      if (Atomics.load(abandoned, 0)) {
        throw new EspalierError('aborted', 'the request was given up');
      }
      written.push(piece);
      if ((length += piece.length) > MOST_ANSWER_CHARACTERS) {
        const reason = `the answer would be longer than ${MOST_ANSWER_CHARACTERS} characters`;
        throw new EspalierError('too-large', `${reason}; send less text at a time`);
      }
    }
    return { type, bytes: new TextEncoder().encode(written.join('')) };
  };
}
