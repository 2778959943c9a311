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

/** How far a task has come. Both threads read and write it, in shared memory. */
export const STAGE = { waiting: 0, running: 1, abandoned: 2 } as const;

export interface Task {
  /** Where the request was sent. */
  route: '/parse' | '/grep';
  /** The request's, unread. */
  body: Uint8Array;
  /** One shared number: a value of STAGE. */
  stage: Int32Array;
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

  return ({ route, body, stage }) => {
    Atomics.compareExchange(stage, 0, STAGE.waiting, STAGE.running);
    const { type, pieces } =
      route === '/grep'
        ? answerGrep(readGrepRequest(body), searching)
        : answerParse(readParseRequest(body), engine);
    const written: string[] = [];
    let length = 0;
    for (const piece of pieces) {
      if (Atomics.load(stage, 0) === STAGE.abandoned) {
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
