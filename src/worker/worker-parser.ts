/** A parser whose methods run in a worker, so that the calling thread stays free. */
import { modelFileOf, type ModelSource } from '../api/load.js';
import { INFERENCE_OPTIONS, PARSER_OPTIONS, THREAD_RULES } from '../api/option-table.js';
import { givenTokens, type TokenInput } from '../api/own-tokens.js';
import type { InferenceOptions, ParserOptions, TextOptions } from '../api/parser-options.js';
import { bracketsOf, TEXT, TEXT_OPTIONS } from '../api/parser.js';
import type { Sentence } from '../api/sentence.js';
import { check, checkOptions, isObject } from '../base/check-options.js';
import { EspalierError } from '../base/errors.js';
import { withoutRepeats } from '../base/warnings.js';
import { Pool, ThreadFault, type StartThread } from '../threads/pool.js';
import type { EmbeddedTask } from '../threads/serve.js';
import { webThread } from '../threads/web-thread.js';
import type { Tree } from '../tree/tree.js';
import { loadScript } from './load-script.js';
import type { Answer, Call, ParserSetup } from './parser-task.js';

/** These options, without the functions that cannot go to a worker, and with a signal to abort by. */
export type InWorker<Options> = Omit<Options, 'loss' | 'tokenizer' | 'splitter' | 'signal'> & {
  signal?: AbortSignal;
};

/**
 * What `loadWorkerParser` gives: the methods of a `Parser`, which run in a worker, one call after
 * another. A call's `signal` stops it at once, with an `aborted` error, and the other calls go on.
 */
export interface WorkerParser {
  /** The sentences of a text. */
  parse(text: string, options?: InWorker<TextOptions>): Promise<Sentence[]>;
  /** One sentence. Its offsets count in the tokens joined by single spaces. */
  parseTokens(
    tokens: readonly TokenInput[],
    options?: InWorker<InferenceOptions>,
  ): Promise<Sentence>;
  /** The natural log of a tree's probability, as `Parser` gives it. */
  logProbability(tree: Tree | string): Promise<number>;
  /**
   * Ends the worker and frees its memory. Unfinished calls, and later ones, fail with `aborted`. An
   * idle parser does not keep Node's process alive, closed or not.
   */
  close(): Promise<void>;
}

const TOKEN_OPTIONS = {
  ...INFERENCE_OPTIONS,
  loss: THREAD_RULES.loss,
  signal: THREAD_RULES.signal,
};

/** A parser that runs in a worker. The `signal` of its options closes it. */
export function loadWorkerParser(
  source: ModelSource,
  options: InWorker<ParserOptions> = {},
): Promise<WorkerParser> {
  return startWorkerParser(() => modelFileOf(source), options, webThread);
}

/** @internal */
export async function startWorkerParser(
  readModel: () => Promise<ParserSetup['model']>,
  given: InWorker<ParserOptions>,
  threadFor: (task: EmbeddedTask, setup: ParserSetup) => StartThread,
): Promise<WorkerParser> {
  checkOptions(given, { ...PARSER_OPTIONS, ...THREAD_RULES });
  const { signal: lifetime, onWarning, ...options } = given;
  const warn = withoutRepeats((message) => onWarning?.(message));
  const [model, script] = await Promise.all([readModel(), loadScript()]);
  const pool = new Pool<Call, Answer>(
    threadFor({ script, name: 'calls' }, { model, options: plainCopy(options) }),
  );

  let isClosed = false;
  const onAbort = (): void => void close();
  function close(): Promise<void> {
    isClosed = true;
    lifetime?.removeEventListener('abort', onAbort);
    return pool.close();
  }

  async function run<Value>(call: Call, signal?: AbortSignal): Promise<Value> {
    const { value, warnings } = await pool.run(plainCopy(call), { signal }).catch((error) => {
      if (signal?.aborted || lifetime?.aborted)
        throw new EspalierError('aborted', 'parsing was aborted');
      if (isClosed) throw new EspalierError('aborted', 'the parser is closed');
      if (!(error instanceof ThreadFault)) throw error;
      throw new EspalierError('too-large', `parsing this ${error.message}`);
    });
    warnings.forEach((message) => warn(message));
    return value as Value;
  }

  lifetime?.addEventListener('abort', onAbort);
  try {
    await run({}, lifetime);
  } catch (error) {
    await close();
    throw error;
  }

  return {
    async parse(text, textOptions = {}) {
      check('the text', text, TEXT);
      checkOptions(textOptions, { ...TEXT_OPTIONS, ...THREAD_RULES });
      const { signal, ...call } = textOptions;
      return run({ method: 'parse', args: [text, call] }, signal);
    },
    async parseTokens(tokens, callOptions = {}) {
      const checked = givenTokens(tokens);
      checkOptions(callOptions, TOKEN_OPTIONS);
      const { signal, ...call } = callOptions;
      return run({ method: 'parseTokens', args: [checked, call] }, signal);
    },
    logProbability: async (tree) => run({ method: 'logProbability', args: [bracketsOf(tree)] }),
    close,
  };
}

/** `postMessage` refuses a proxy, such as the reactive state of a page's framework. */
function plainCopy<Value>(value: Value): Value {
  if (Array.isArray(value)) return value.map(plainCopy) as Value;
  if (!isObject(value)) return value;
  const entries = Object.entries(value).map(([name, inner]) => [name, plainCopy(inner)]);
  return Object.fromEntries(entries) as Value;
}
