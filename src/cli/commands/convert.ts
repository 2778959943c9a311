/** `espalier convert`: treebanks in, cleaned trees out. */

import type { Command } from 'commander';
import { toSentence } from '../../api/sentence.js';
import type { TreebankTree } from '../../formats/read-trees.js';
import { toBrackets, toPretty } from '../../formats/write-brackets.js';
import { treeToConllu } from '../../formats/write-conllu.js';
import { loadHeadRules } from '../../node/treebank/head-rules.js';
import { streamTreebank, treebankFiles } from '../../node/treebank/treebank.js';
import { HeadFinder, warnOfMissingRules } from '../../tree/heads.js';
import { leaves, type Tree } from '../../tree/tree.js';
import { choice } from '../flags/common.js';
import { counted, InputProgress } from '../input-progress.js';
import { writeTo } from '../output.js';
import { readingOptions, treebankFlags, TREEBANKS, type TreebankFlags } from '../flags/treebank.js';

const WRITERS = {
  brackets: ({ tree }) => toBrackets(tree),
  pretty: ({ tree }) => toPretty(tree) + '\n',
  tokens: ({ tree }) => fields(tree, false),
  tagged: ({ tree }) => fields(tree, true),
  json: ({ tree, id }) => JSON.stringify({ id, ...record(tree) }),
  conllu: ({ tree, id }, finder) =>
    (id === undefined ? '' : `# sent_id = ${unspaced(id)}\n`) +
    treeToConllu(tree, finder.dependencies(tree)),
} satisfies Record<string, (found: TreebankTree, finder: HeadFinder) => string>;

interface ConvertFlags extends TreebankFlags {
  output: keyof typeof WRITERS;
  outFile?: string;
  headRules?: string;
  quiet?: boolean;
}

export function register(program: Command): void {
  const command = program
    .command('convert')
    .description('read treebanks and write their trees cleaned, one a line, under ROOT')
    .argument('[files...]', `${TREEBANKS} (default: standard input)`)
    .addOption(
      choice('--output <format>', 'what to write for each tree', Object.keys(WRITERS)).default(
        'brackets',
      ),
    )
    .option('-o, --out-file <file>', 'write to this file, not to standard output')
    .option('--head-rules <file>', 'the head rules for conllu (default: English)');
  treebankFlags(command)
    .option('--keep-traces', 'leave traces and other empty elements in the trees')
    .option('--raw', 'do not clean the trees')
    .option('-q, --quiet', 'show no progress')
    .action(convert);
}

async function convert(paths: string[], flags: ConvertFlags): Promise<void> {
  const { outFile, quiet } = flags;
  const sources = paths.length > 0 ? paths : ['-'];
  const files = await treebankFiles(sources);
  const finder = new HeadFinder(await loadHeadRules(flags.headRules));
  const usesStandardOutput = outFile === undefined || outFile === '-';
  const progress = new InputProgress(files, { quiet, usesStandardOutput });
  const options = { ...readingOptions(flags), onBytes: progress.onBytes, onWarning: progress.log };
  let count = 0;
  await writeTo(outFile, [...files, flags.headRules], async (output) => {
    for await (const trees of streamTreebank(sources, options)) {
      await output.write(trees.map((tree) => WRITERS[flags.output](tree, finder) + '\n').join(''));
      count += trees.length;
      progress.update(() => counted(count, 'tree'));
    }
  }).finally(() => progress.finish(`Converted ${counted(count, 'tree')}.`));
  warnOfMissingRules(finder, options);
}

/** A word of TIGER-XML may hold a space, and must stay one field. */
function unspaced(text: string): string {
  return text.replace(/[ \t-\r]/g, '\u00a0');
}

function fields(tree: Tree, withTags: boolean): string {
  return leaves(tree)
    .map(({ word, label }) => unspaced(withTags && label ? `${word}/${label}` : word))
    .join(' ');
}

/** The fields of a parse's record that a given tree has. Offsets count in its own `text`. */
function record(given: Tree): object {
  let end = -1;
  const words = leaves(given).map(({ word }) => {
    const start = end + 1;
    return { text: word, start, end: (end = start + word.length) };
  });
  if (words.length === 0) return { text: '', brackets: toBrackets(given), tree: given, tokens: [] };
  const source = { text: words.map(({ text }) => text).join(' '), start: 0 };
  const parse = { tree: given, score: 0, fallback: null };
  const { text, brackets, tree, tokens } = toSentence(source, words, parse);
  return { text, brackets, tree, tokens };
}
