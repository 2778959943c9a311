/** `espalier count`: a CSV row for each document, and a column for each pattern or measure. */
import { InvalidArgumentError, type Command } from 'commander';
import { MAX_STEPS } from '../../../api/grep.js';
import { EspalierError } from '../../../base/errors.js';
import { addCounts, Counter } from '../../../count/counter.js';
import { loadHeadRules } from '../../../node/treebank/head-rules.js';
import { treebankFiles } from '../../../node/treebank/treebank.js';
import { count } from '../../flags/common.js';
import { readingOptions, treebankFlags, type TreebankFlags } from '../../flags/treebank.js';
import {
  promptOnTerminal,
  refusePatternAsFile,
  refuseTextAsFiles,
  warnOfEnding,
} from '../../hints/arguments.js';
import {
  PATTERN_HELP,
  SeenLabels,
  strayAlternative,
  withPatternHint,
} from '../../hints/patterns.js';
import { counted, InputProgress } from '../../input-progress.js';
import { say } from '../../messages.js';
import { checkOutput, writeTo } from '../../output.js';
import { addTextFlags, FILES_HELP, type TextFlags } from '../../query/flags.js';
import { TextParser } from '../../query/parse-text.js';
import { findSources, pathsOf, type Source } from '../../query/sources.js';
import { SEMICOLONS_HELP, Table } from '../../query/table.js';
import { countText } from './count-text.js';
import { countTreebanks, type CountedDocument } from './count-treebanks.js';

const FILE_COLUMN = 'file';

/** Each field is the flag of that name, which `--help` describes. */
interface CountFlags extends TreebankFlags, TextFlags {
  pattern?: [string, string][];
  complexity?: boolean;
  size?: boolean;
  outFile?: string;
  semicolons?: boolean;
  clean?: boolean;
  headRules?: string;
  maxSteps?: number;
  quiet?: boolean;
}

export function register(program: Command): void {
  const command = program
    .command('count')
    .description('count patterns and measure complexity, with a CSV row for each document')
    .argument('[files...]', FILES_HELP)
    .option(
      '--pattern <name=pattern>',
      'add a column of the nodes that match; may be repeated',
      appendPattern,
    )
    .option('--complexity', 'add the 9 counts and 14 ratios of Lu 2010')
    .option(
      '--size',
      'add the numbers of sentences and tokens (default: if nothing else is counted)',
    )
    .option('-o, --out-file <file>', 'write to this file, not to standard output')
    .option('--semicolons', SEMICOLONS_HELP)
    .option('--clean', 'match in the trees that convert gives (default: the trees as written)');
  treebankFlags(command)
    .option('--keep-traces', 'with --clean, leave traces and other empty elements')
    .option('--head-rules <file>', "for <# and its like (default: Tregex's, for English)")
    .addOption(
      count(
        '--max-steps <n>',
        'the most work for one pattern on one tree (default: 50 million)',
        MAX_STEPS,
      ),
    )
    .option('-q, --quiet', 'show no progress')
    .addHelpText('after', PATTERN_HELP)
    .action(run);
  addTextFlags(command);
}

function appendPattern(text: string, patterns: [string, string][] = []): [string, string][] {
  const split = text.indexOf('=');
  const name = text.slice(0, Math.max(0, split)).trim();
  if (name === '')
    throw new InvalidArgumentError("It must be NAME=PATTERN, as in 'modal=VP < MD'.");
  if (name === FILE_COLUMN) throw new InvalidArgumentError('The first column has that name.');
  const pattern = text.slice(split + 1);
  if (/[<>$]/.test(name) && /^\w+(?![\w|]|\s*[!?]?[<>$.,])/.test(pattern)) {
    say(
      `Warning: the column "${name}" counts the pattern "${pattern}"; the name comes first, as in NAME=${text}.`,
    );
  }
  return [...patterns, [name, pattern]];
}

async function run(paths: string[], flags: CountFlags): Promise<void> {
  const { pattern: patterns = [], complexity, size, maxSteps, outFile, quiet } = flags;
  const headRules = await loadHeadRules(flags.headRules);
  const setup = { patterns, complexity, size, headRules, maxSteps };
  const texts = patterns.map(([, pattern]) => pattern);
  const counter = withPatternHint(texts, () => new Counter(setup));
  for (const [name, pattern] of patterns) {
    const stray = strayAlternative(pattern);
    if (stray) say(`Warning: in the column "${name}", ${stray}.`);
  }
  const seen = texts.length > 0 ? new SeenLabels(texts) : undefined;
  const total = counter.zero();
  refusePatternAsFile(paths);
  refuseTextAsFiles(paths);
  warnOfEnding(outFile, 'csv', ['csv'], 'count');
  const onFailure = (message: string, log = say): void => {
    log(message);
    process.exitCode = 1;
  };
  await checkOutput(outFile);
  const sources: Source[] = [];
  for (const source of await findSources('count', paths, flags)) {
    sources.push('text' in source ? source : { trees: await filesOf(source.trees, onFailure) });
  }
  const files = flags.text === undefined ? sources.flatMap(pathsOf) : [];
  promptOnTerminal(
    files,
    'trees' in sources[0] ? 'trees in brackets, or name files to count in' : 'text',
  );
  // The table comes at the end, so it cannot break up a bar.
  const progress = new InputProgress(files, { quiet });
  let parser: TextParser | undefined;
  let [rows, trees] = [0, 0];
  const onTrees = (added: number): void => {
    trees += added;
    const stage = (): string => `${counted(rows, 'document')}, ${counted(trees, 'sentence')}`;
    progress.update(stage, parser?.fraction);
  };
  async function documentsOf(source: Source): Promise<AsyncIterable<CountedDocument>> {
    if ('text' in source) {
      parser ??= await TextParser.open(texts, flags, progress);
      return countText(source.text, parser, counter, {
        setup,
        skipBad: flags.skipBad,
        seen,
        onTrees,
      });
    }
    return countTreebanks(source.trees, counter, {
      ...readingOptions(flags),
      raw: !flags.clean,
      seen,
      onBytes: progress.onBytes,
      onWarning: progress.warn,
      onFailure: (message) => onFailure(message, progress.log),
      onTrees,
    });
  }
  const table = new Table({ before: [FILE_COLUMN], after: counter.columns }, flags);
  try {
    await writeTo(outFile, [...files, flags.headRules, flags.model], async (output) => {
      for (const source of sources) {
        for await (const { file, rowLine: line, columns, counts } of await documentsOf(source)) {
          await table.add({ before: [file], line, columns, after: counter.row(counts) });
          addCounts(total, counts);
          rows++;
        }
      }
      progress.finish();
      // Failing keeps an earlier table from being replaced by an empty one.
      if (rows === 0) throw new EspalierError('bad-file', 'no document could be counted');
      await table.writeTo(output);
    });
  } finally {
    progress.finish(`Counted ${counted(rows, 'document')}.`);
    await table.close();
  }
  if (counter.warning) progress.warn(counter.warning);
  for (const [name, pattern] of patterns) {
    const reason = total[counter.columns.indexOf(name)] === 0 && seen?.whyNoMatch(pattern);
    if (reason) progress.log(`Warning: nothing matched in the column "${name}"; ${reason}.`);
  }
}

/** A source that cannot be listed costs only itself. */
async function filesOf(sources: string[], onFailure: (message: string) => void): Promise<string[]> {
  const lists: string[][] = [];
  for (const source of sources) {
    try {
      lists.push(await treebankFiles(source));
      if (lists.at(-1)!.length === 0) say(`Warning: ${source}: this folder holds no files.`);
    } catch (error) {
      if (!(error instanceof EspalierError)) throw error;
      onFailure(error.message);
    }
  }
  return lists.flat();
}
