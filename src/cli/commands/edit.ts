/** `espalier edit`: a Tsurgeon script, applied to treebanks. */
import type { Command } from 'commander';
import { MAX_STEPS } from '../../api/grep.js';
import { EspalierError } from '../../base/errors.js';
import { treeToJson } from '../../batch/writers/json.js';
import { Editor, type EditResult } from '../../edit/editor.js';
import { MAX_SCRIPT_LENGTH } from '../../edit/parse-script.js';
import type { TreebankTree } from '../../formats/read-trees.js';
import { toBrackets, toPretty } from '../../formats/write-brackets.js';
import { readWhole } from '../../node/io/read-whole.js';
import { loadHeadRules } from '../../node/treebank/head-rules.js';
import { treebankFiles } from '../../node/treebank/treebank.js';
import type { Tree } from '../../tree/tree.js';
import { choice, count } from '../flags/common.js';
import { readingOptions, treebankFlags, TREEBANKS, type TreebankFlags } from '../flags/treebank.js';
import { promptOnTerminal, warnOfEnding } from '../hints/arguments.js';
import { streamTreebankWithHint } from '../hints/input-form.js';
import { counted, InputProgress } from '../input-progress.js';
import { writeTo, type Output } from '../output.js';

const WRITERS = { brackets: toBrackets, pretty: (tree: Tree) => `${toPretty(tree)}\n` };
const FORMATS = [...Object.keys(WRITERS), 'json'];

/** A first line that opens a tree, as no pattern does: with a label and a word in brackets. */
const TREEBANK_START = /^\s*(?:\([^\s()<>$]*\s*)+\([^\s()<>]+ [^\s()<>]+\)/;

/** Each field is the flag of that name, which `--help` describes. */
interface EditFlags extends TreebankFlags {
  dryRun?: boolean;
  output: keyof typeof WRITERS | 'json';
  outFile?: string;
  clean?: boolean;
  macros?: string;
  headRules?: string;
  maxSteps?: number;
  quiet?: boolean;
}

export function register(program: Command): void {
  const command = program
    .command('edit')
    .description('change treebanks with a Tsurgeon script, and write a tree a line')
    .argument('<script>', 'a file of rules: each a pattern, a blank line, and operations')
    .argument('[files...]', `${TREEBANKS} (default: standard input)`)
    .option('--dry-run', 'only show each tree that would change, before and after')
    .addOption(choice('--output <format>', 'how to write each tree', FORMATS).default('brackets'))
    .option('-o, --out-file <file>', 'write to this file, not to standard output')
    .option('--clean', 'edit the trees that convert gives (default: the trees as written)');
  treebankFlags(command)
    .option('--keep-traces', 'with --clean, leave traces and other empty elements')
    .option('--macros <file>', "Tregex's macros: on each line a name, a tab and its replacement")
    .option('--head-rules <file>', "for <# and its like (default: Tregex's, for English)")
    .addOption(
      count(
        '--max-steps <n>',
        'the most work for one rule on one tree (default: 50 million)',
        MAX_STEPS,
      ),
    )
    .option('-q, --quiet', 'show no progress')
    .action(run);
}

async function run(
  script: string,
  paths: string[],
  flags: EditFlags,
  command: Command,
): Promise<void> {
  const sources = paths.length > 0 ? paths : ['-'];
  if (script === '-' && sources.includes('-')) {
    command.error('error: the script is on standard input, so name the files to edit');
  }
  const outFile = flags.dryRun ? undefined : flags.outFile;
  const files = await treebankFiles(sources);
  const usesStandardOutput = outFile === undefined || outFile === '-';
  const progress = new InputProgress(files, { quiet: flags.quiet, usesStandardOutput });
  const editor = await editorOf(script, flags, progress.warn);
  if (command.getOptionValueSource('output') === 'default')
    warnOfEnding(outFile, flags.output, FORMATS);
  promptOnTerminal(sources, 'trees in brackets, or name files to edit');
  const batches = streamTreebankWithHint(sources, {
    ...readingOptions(flags),
    raw: !flags.clean,
    onBytes: progress.onBytes,
    onWarning: progress.warn,
  });
  await writeTo(outFile, [script, ...files, flags.macros, flags.headRules], (output) =>
    editAll(editor, batches, output, progress, flags),
  );
}

async function editorOf(
  path: string,
  flags: EditFlags,
  onWarning: (message: string) => void,
): Promise<Editor> {
  const read = (source: string): ReturnType<typeof readWhole> =>
    readWhole(source, { encoding: flags.encoding, onWarning }, MAX_SCRIPT_LENGTH);
  const { text, file } = await read(path);
  if (TREEBANK_START.test(text.slice(0, 500))) {
    const reason = 'this looks like a treebank; give the script first, and then the files to edit';
    throw new EspalierError('bad-option', reason, { file });
  }
  const macros = flags.macros === undefined ? undefined : await read(flags.macros);
  return new Editor(text, {
    file,
    macros: macros?.text,
    macrosFile: macros?.file,
    headRules: await loadHeadRules(flags.headRules),
    maxSteps: flags.maxSteps,
    onWarning,
  });
}

async function editAll(
  editor: Editor,
  batches: AsyncIterable<TreebankTree[]>,
  output: Output,
  progress: InputProgress,
  { dryRun, skipBad, quiet, output: format }: EditFlags,
): Promise<void> {
  const resultOf = ({ tree, file, line }: TreebankTree): EditResult => {
    try {
      return editor.edit(tree, `the tree at ${file}:${line}`);
    } catch (error) {
      if (!skipBad || !(error instanceof EspalierError)) throw error;
      progress.log(`${error.message}; the tree is left as it was`);
      return { tree, applied: [] };
    }
  };
  const write = WRITERS[format === 'json' ? 'brackets' : format];
  const lineOf = (found: TreebankTree): string =>
    `${format === 'json' ? treeToJson(found) : write(found.tree)}\n`;
  let [trees, changed, removed, firstRemoved] = [0, 0, 0, ''];
  try {
    for await (const batch of batches) {
      let text = '';
      try {
        for (const before of batch) {
          const result = resultOf(before);
          const isChanged = result.tree !== before.tree;
          if (isChanged) changed++;
          if (!result.tree && removed++ === 0) firstRemoved = `${before.file}:${before.line}`;
          if (!dryRun && result.tree) text += lineOf({ ...before, tree: result.tree });
          if (dryRun && isChanged) text += describeChange(before, result, editor.file, write);
          trees++;
          progress.update(() => counted(trees, 'tree'));
        }
      } finally {
        if (text) await output.write(text);
      }
    }
  } catch (error) {
    progress.finish();
    throw error;
  }
  const verb = dryRun ? 'Would change' : 'Changed';
  progress.finish(
    `${verb} ${counted(changed, 'tree')} of ${trees.toLocaleString('en-US')}.`,
    dryRun,
  );
  if (changed === 0 && !dryRun && !quiet) progress.log('Warning: the script changed no tree.');
  if (removed > 0 && !dryRun) {
    progress.log(
      `Warning: left out ${counted(removed, 'tree')} that the script removed whole (the first at ${firstRemoved}).`,
    );
  }
  if (editor.warning) progress.log(editor.warning);
}

/** Where the tree is and which rules matched, then the tree before and after, marked as in a diff. */
function describeChange(
  before: TreebankTree,
  { tree, applied }: EditResult,
  script: string,
  write: (tree: Tree) => string,
): string {
  const rules = applied.map(
    ({ line, times }) => `${script}:${line}${times > 1 ? ` (${times} times)` : ''}`,
  );
  const marked = (mark: string, text: string): string =>
    `${mark} ${text.trimEnd().replaceAll('\n', `\n${mark} `)}\n`;
  return (
    `${before.file}:${before.line}: changed by ${rules.join(', ')}\n` +
    marked('-', write(before.tree)) +
    marked('+', tree ? write(tree) : 'nothing: the whole tree is removed')
  );
}
