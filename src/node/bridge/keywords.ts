/** Python's keywords, checked by the library's own option tables and given the library's names. */
import { MAX_STEPS, type GrepOptions } from '../../api/grep.js';
import { CUTTING_OPTIONS, INFERENCE_OPTIONS, SEARCH_OPTIONS } from '../../api/option-table.js';
import { PARSER_CHOICES, type ParserOptions, type TextOptions } from '../../api/parser-options.js';
import { checkOptions, ofType, oneOf, THREADS, type Validator } from '../../base/check-options.js';
import { snakeCase, type Keywords } from './protocol.js';

/** In Python, head rules are the path of their file. */
export type WithRulesFile<Options> = Omit<Options, 'headRules'> & { headRules?: string };

export interface OpenOptions extends WithRulesFile<ParserOptions> {
  /** The path of the model's file. The default is the bundled model. */
  model?: string;
  /** The most threads that parse. The default is every core. */
  threads?: number;
}

const PATH: Validator = { ...ofType('string'), expected: 'a path' };

/** Functions and signals cannot go to another process, so those options are left out. */
function readerOf<Options>(table: Record<string, Validator>): (given: Keywords) => Options {
  const rows = Object.entries(table).filter(
    ([name, { domain }]) => domain?.type !== 'function' && name !== 'signal',
  );
  const rules = Object.fromEntries(rows.map(([name, rule]) => [snakeCase(name), rule]));
  const names = new Map(rows.map(([name]) => [snakeCase(name), name]));
  return (given) => {
    checkOptions(given, rules);
    const renamed = Object.entries(given).map(([name, value]) => [names.get(name), value]);
    return Object.fromEntries(renamed) as Options;
  };
}

export const readOpenOptions = readerOf<OpenOptions>({
  model: PATH,
  threads: THREADS,
  headRules: PATH,
  ...SEARCH_OPTIONS,
  ...CUTTING_OPTIONS,
  ...INFERENCE_OPTIONS,
});

export const readTextOptions = readerOf<TextOptions>({
  input: oneOf(PARSER_CHOICES.input),
  ...CUTTING_OPTIONS,
  ...INFERENCE_OPTIONS,
});

export const readInferenceOptions = readerOf<TextOptions>(INFERENCE_OPTIONS);

export const readGrepOptions = readerOf<WithRulesFile<GrepOptions>>({
  all: ofType('boolean'),
  maxSteps: MAX_STEPS,
  headRules: PATH,
});
