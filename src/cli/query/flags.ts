/** The flags by which `grep` and `count` read and parse text. */
import type { Command } from 'commander';
import type { SearchOptions } from '../../api/parser-options.js';
import { THREADS } from '../../base/check-options.js';
import { DEFAULT_FIELDS } from '../../batch/documents.js';
import { DOCUMENT_FORMATS } from '../../documents/formats.js';
import { TIMEOUT } from '../../node/corpus/parse-pool.js';
import { INPUT_FORMATS } from '../../text/input-formats.js';
import { choice, count, languageFlag } from '../flags/common.js';
import { addSearchFlags } from '../flags/parser-options.js';
import { amount } from '../flags/search.js';

export const INPUTS = ['treebank', ...INPUT_FORMATS, 'jsonl', ...DOCUMENT_FORMATS] as const;

export const FILES_HELP =
  'treebanks, the JSON of parse, documents to parse, or folders (default: standard input)';

/** Each field is the flag of that name, which `--help` describes. */
export interface TextFlags extends SearchOptions {
  input?: (typeof INPUTS)[number];
  text?: string;
  field?: string;
  language?: string;
  model?: string;
  threads?: number;
  timeout?: number;
  functionTags?: boolean;
  emptyElements?: boolean;
}

/** Add the command's own flags first, since these end in a group. */
export function addTextFlags(command: Command): Command {
  command
    .optionsGroup('Text, which is parsed first:')
    .addOption(choice('--input <format>', "by default as each file's name ends", INPUTS))
    .option('--text <text>', 'parse this text, not files')
    .option(
      '--field <name>',
      `the column or field that holds the text (default: ${DEFAULT_FIELDS.field})`,
    )
    .addOption(languageFlag())
    .option('-m, --model <file>', 'the model (default: the bundled English one for the preset)')
    .option('--function-tags', 'give it function tags (default: for a pattern that names one)')
    .option('--empty-elements', 'give it traces and other empty elements')
    .addOption(count('--threads <n>', 'threads to parse on (default: every core)', THREADS))
    .addOption(amount('--timeout <seconds>', 'give up on a sentence (default: 600)', TIMEOUT));
  addSearchFlags(command);
  return command;
}
