/** The worker's side of a `WorkerParser`: it calls the methods of a parser of its own. */
import { modelFromFile } from '../api/model.js';
import { createParser, type Parser, type ParserOptions } from '../api/parser.js';

export interface ParserSetup {
  /** The model's file, with its name for errors. */
  model: { bytes: Uint8Array; file?: string };
  /** Without functions or a signal. */
  options: ParserOptions;
}

export interface Call {
  /** With none, the call only fetches the warnings. */
  method?: keyof Parser;
  /** The method's arguments. */
  args?: unknown[];
}

export interface Answer {
  /** What the method returned. */
  value: unknown;
  /** Those since the last answer. */
  warnings: string[];
}

export async function createHandler({
  model,
  options,
}: ParserSetup): Promise<(call: Call) => Answer> {
  const warnings: string[] = [];
  const parser = createParser(await modelFromFile(model.bytes, model.file), {
    ...options,
    onWarning: (message) => warnings.push(message),
  });
  return ({ method, args = [] }) => ({
    value: method && (parser[method] as (...args: unknown[]) => unknown)(...args),
    warnings: warnings.splice(0),
  });
}
