/** Checks each request, and turns it into tasks for the threads. */
import { availableParallelism } from 'node:os';
import { formatOf } from '../../api/engine.js';
import { Model, modelFromBytes, type Contents } from '../../api/model.js';
import { languageFor } from '../../api/model-language.js';
import type { TextOptions } from '../../api/parser-options.js';
import { EspalierError } from '../../base/errors.js';
import { withoutRepeats } from '../../base/warnings.js';
import { createSplitter } from '../../text/input-formats.js';
import type { Language } from '../../text/language/language.js';
import { InputLanguage } from '../corpus/input-language.js';
import { readModelFile } from '../model/model-files.js';
import { loadHeadRules } from '../treebank/head-rules.js';
import {
  readGrepOptions,
  readInferenceOptions,
  readOpenOptions,
  readTextOptions,
} from './keywords.js';
import { END, errorAnswer, warningAnswer, type Answer, type Request } from './protocol.js';
import { Scheduler } from './scheduler.js';
import type { Setup, Task } from './task.js';

/** A text is cut into sentences a slice of this length at a time. */
const SLICE = 1 << 16;

/** The first request must be `open`, and must have succeeded before another comes. */
export function createReceiver(
  onAnswer: (id: number, answer: Answer) => void,
): (request: Request) => Promise<void> {
  const onWarning = withoutRepeats((message) => onAnswer(0, warningAnswer(message)));
  let scheduler: Scheduler;
  let input: TextInput | undefined;

  async function open({ id, options: given, hasModel }: Request & { type: 'open' }): Promise<void> {
    const { model: path, threads = availableParallelism(), ...rest } = readOpenOptions(given);
    const options = { ...rest, headRules: await loadHeadRules(rest.headRules) };
    const model = hasModel
      ? await readModelFile(path, { onWarning, preset: options.preset })
      : undefined;
    input = model && textInput({ model, options }, onWarning, path === undefined);
    scheduler = new Scheduler(model && { model, options }, threads, onAnswer, onWarning);
    scheduler.add(id, [{ type: 'ready', threads }]);
  }

  return async (request) => {
    try {
      if (request.type === 'open') await open(request);
      else if (request.type === 'cancel') scheduler.cancel(request.id);
      else scheduler.add(request.id, tasksOf(request, input));
    } catch (error) {
      if (!(error instanceof EspalierError)) throw error;
      for (const answer of [errorAnswer(error), END]) onAnswer(request.id, answer);
    }
  };
}

/** Gives the language that cuts a text, and warns if the model is not for it. `tag` is the call's own. */
type TextInput = (text: string, tag?: string) => Language | undefined;

function textInput(
  setup: NonNullable<Setup>,
  onWarning: (message: string) => void,
  isBundled: boolean,
): TextInput {
  const input = new InputLanguage(setup, onWarning, isBundled);
  const languages = new Map<string, Language | undefined>();
  let contents: Contents | undefined;
  return (text, tag) => {
    input.check(text);
    if (tag === undefined) return input.language;
    contents ??= Model.contents(modelFromBytes(setup.model.bytes, setup.model.file));
    if (!languages.has(tag)) languages.set(tag, languageFor(contents, tag));
    return languages.get(tag);
  };
}

function tasksOf(
  request: Exclude<Request, { type: 'open' | 'cancel' }>,
  input?: TextInput,
): Iterable<Task, void> {
  switch (request.type) {
    case 'parse': {
      const options = readTextOptions(request.options);
      return segmentTasks(request.text, options, input?.(request.text, options.language));
    }
    case 'parseTokens':
      return [
        { type: 'tokens', tokens: request.tokens, call: readInferenceOptions(request.options) },
      ];
    case 'grep':
      return [{ ...request, options: readGrepOptions(request.options) }];
    default:
      return [request];
  }
}

function* segmentTasks(
  text: string,
  { input = 'text', ...call }: TextOptions,
  language?: Language,
): Generator<Task, void> {
  // As in the library's `parse`, a byte-order mark is no part of the first word.
  const start = text.startsWith('\ufeff') ? 1 : 0;
  const splitter = createSplitter(formatOf(input), start, { lenient: true, language });
  for (let at = start; at < text.length + SLICE; at += SLICE) {
    const segments = at < text.length ? splitter.push(text.slice(at, at + SLICE)) : splitter.end();
    for (const segment of segments) yield { type: 'segment', segment, input, call };
  }
}
