/** The Berkeley Parser's flags. Each option has its flag's own name. */
import { EspalierError } from '../../base/errors.js';

const SWITCHES = {
  tokenize: 'split each line into tokens',
  useGoldPOS: 'read a word, a tab and its tag on each line; a blank line ends a sentence',
  ec_format: "read and write Eugene Charniak's formats",
  chinese: 'give unknown Chinese dates, numbers and names the tags NT, CD, OD and NR',
  accurate: 'prune less',
  viterbi: 'find the best derivation, not the max-rule tree',
  variational: 'use the variational objective, not the max-rule one',
  binarize: 'write binarised trees',
  keepFunctionLabels: 'do not cut labels at -, = and ^',
  substates: "with -viterbi -binarize: write each node's substate",
  scores: "with -viterbi -binarize: write each node's log inside score",
  tree_likelihood: 'write log P(tree, words)',
  sentence_likelihood: 'write log P(words)',
  confidence: 'write log P(tree | words)',
  modelScore: "write the objective's score, unless -confidence is given",
};

const FILES = {
  gr: 'the grammar: a .gr, a .grammar with its .lexicon and .splits, or an Espalier model',
  inputFile: 'read this file, not standard input',
  outputFile: 'write this file, not standard output',
};

const COUNTS = {
  maxLength: { initial: 200, most: 2 ** 31 - 1, help: 'write (()) for a longer sentence' },
  kbest: { initial: 1, most: 100_000, help: 'write this many trees, and then a blank line' },
  nThreads: { initial: 1, most: 256, help: 'parse on this many threads' },
};

const REFUSED = new Map([
  ['-render', 'draw the trees with "espalier draw"'],
  [
    '-dumpPosteriors',
    '"espalier parse --confidence --output json" gives the posteriors of brackets',
  ],
  ['-likelihood', 'version 1.7 calls it -sentence_likelihood'],
  ['-nGrammars', 'train a product of grammars with "espalier train --product"'],
]);

export type BerkeleyOptions = Partial<Record<keyof typeof SWITCHES, boolean>> &
  Record<keyof typeof COUNTS, number> & { gr: string; inputFile?: string; outputFile?: string };

/** Each flag with what it does. */
export function describeFlags(): [flag: string, help: string][] {
  const rows = (table: Record<string, string>, value: string): [string, string][] =>
    Object.entries(table).map(([name, help]) => [`-${name}${value}`, help]);
  const counts = Object.entries(COUNTS).map(([name, { help, initial }]): [string, string] => [
    `-${name} <n>`,
    `${help} (default: ${initial})`,
  ]);
  return [...rows(FILES, ' <file>'), ...counts, ...rows(SWITCHES, '')];
}

function wrong(reason: string): EspalierError {
  return new EspalierError('bad-option', reason);
}

export function readFlags(flags: readonly string[]): BerkeleyOptions {
  const options: Record<string, unknown> = {};
  for (const [name, { initial }] of Object.entries(COUNTS)) options[name] = initial;
  for (let i = 0; i < flags.length; i++) {
    const flag = flags[i];
    const name = flag.startsWith('-') ? flag.slice(1) : '';
    const value = (): string => {
      if (++i === flags.length) throw wrong(`${flag} needs a value`);
      return flags[i];
    };
    if (Object.hasOwn(SWITCHES, name)) options[name] = true;
    else if (Object.hasOwn(FILES, name)) options[name] = value();
    else if (Object.hasOwn(COUNTS, name))
      options[name] = readCount(name as keyof typeof COUNTS, value());
    else if (flag === '-nGrammars' && flags[i + 1] === '1') i++;
    else if (REFUSED.has(flag)) throw wrong(`${flag} is not supported: ${REFUSED.get(flag)}`);
    else throw wrong(`${JSON.stringify(flag)} is not a flag of the Berkeley Parser; -h lists them`);
  }
  if (!options.gr) throw wrong('name the grammar with -gr');
  return options as BerkeleyOptions;
}

function readCount(name: keyof typeof COUNTS, text: string): number {
  const { most } = COUNTS[name];
  if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= most) return Number(text);
  throw wrong(`-${name} must be a whole number from 1 to ${most}, not ${JSON.stringify(text)}`);
}

/** The flags that were given but, as in the Berkeley Parser, have no effect beside the others. */
export function idleFlags(options: BerkeleyOptions): string[] {
  const { viterbi, binarize, keepFunctionLabels, confidence, useGoldPOS } = options;
  const showsNodes = viterbi && (binarize || keepFunctionLabels);
  return [
    options.substates && !showsNodes && '-substates has no effect without -viterbi -binarize',
    options.scores && !showsNodes && '-scores has no effect without -viterbi -binarize',
    options.variational && viterbi && '-variational has no effect with -viterbi',
    options.modelScore && confidence && '-modelScore has no effect with -confidence',
    options.tokenize && useGoldPOS && '-tokenize has no effect with -useGoldPOS',
  ].filter((warning) => typeof warning === 'string');
}
