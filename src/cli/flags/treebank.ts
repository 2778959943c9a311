/** The flags of every command that reads treebanks. They are named as the library's options are. */
import type { Command } from 'commander';
import { TREEBANK_FORMATS } from '../../formats/detect-format.js';
import type { TreebankOptions } from '../../node/treebank/treebank.js';
import { choice } from './common.js';
import { warningPrinter } from '../messages.js';

export type TreebankFlags = Omit<TreebankOptions, 'onWarning' | 'onBytes' | 'keepsBlankRecords'>;

export const TREEBANKS =
  'files or folders of brackets, NEGRA export, TIGER-XML or the JSON of parse, plain or gzip';

/** The flags that say how a file is written. */
export function formatFlags(command: Command): Command {
  return command
    .addOption(choice('--format <name>', 'of the treebanks (default: detected)', TREEBANK_FORMATS))
    .option('--encoding <name>', 'the encoding of the files (default: detected)')
    .option('--lemma-separator <mark>', 'cut lemmas off words, as at the - of gekk-ganga')
    .option('--feature-separator <mark>', 'cut features off labels, as at the ^ of N^D^SG');
}

/** `--raw` and `--keep-traces` are left to the commands for which they make sense. */
export function treebankFlags(command: Command): Command {
  return formatFlags(command)
    .option('--skip-bad', 'pass over malformed trees, with a warning for each')
    .option('--keep-function-tags', 'leave labels such as NP-SBJ-1 whole');
}

/** The options of `readTreebank` among a command's flags. */
export function readingOptions(flags: TreebankFlags): TreebankOptions {
  const { format, encoding, skipBad, raw, keepFunctionTags, keepTraces } = flags;
  const { lemmaSeparator, featureSeparator } = flags;
  return {
    ...{ format, encoding, skipBad, raw, keepFunctionTags, keepTraces },
    ...{ lemmaSeparator, featureSeparator, onWarning: warningPrinter() },
  };
}
