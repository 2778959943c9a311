/**
 * What the Python package and its child process say to each other. Both come in one wheel, so this
 * is no public interface.
 *
 * Python writes a `Request` a line, as JSON. The child writes lines of the form `ID KIND JSON`: for
 * each request its answers in order, of the kinds `result` and `error`, and then one `end`. The lines
 * of different requests may be mixed. A `warning` belongs to no request, and has the id 0.
 */
import type { TokenInput } from '../../api/own-tokens.js';
import { EspalierError } from '../../base/errors.js';
import type { ReturnedSentence } from './flat-sentence.js';

/** Options by their names in Python, not yet checked. */
export type Keywords = Record<string, unknown>;

export type Request = { id: number } & (
  | { type: 'open'; options: Keywords; hasModel: boolean }
  | { type: 'cancel' }
  | { type: 'parse'; text: string; options: Keywords }
  | { type: 'parseTokens'; tokens: TokenInput[]; options: Keywords }
  | { type: 'split'; text: string }
  | { type: 'grep'; pattern: string; sentences: ReturnedSentence[]; options: Keywords }
  | { type: 'draw'; sentence: ReturnedSentence; arcs: boolean }
  | { type: 'conllu'; sentence: ReturnedSentence; ud: boolean }
);

/** A line of the child's, without its id. */
export type Answer = string;

export const END: Answer = 'end null';

export const resultAnswer = (value: unknown): Answer => `result ${JSON.stringify(value)}`;

/** Python says by itself that it is a warning. */
export const warningAnswer = (message: string): Answer =>
  `warning ${JSON.stringify(message.replace(/^Warning: /, ''))}`;

export function snakeCase(name: string): string {
  return name.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`);
}

/** `start` is the offset of the sentence that was refused. */
export function errorAnswer({ code, reason: original, place }: EspalierError, start = 0): Answer {
  const reason =
    code === 'bad-option' ? original.replace(/(?<=the option ")\w+/g, snakeCase) : original;
  const { message } = new EspalierError(code, reason, place);
  return `error ${JSON.stringify({ message, code, reason, place, start })}`;
}
