/** `espalier grep`: the nodes of treebanks, or of parsed text, that match a Tregex pattern. */
import { Option, type Command } from 'commander';
import { MAX_STEPS } from '../../../api/grep.js';
import { EspalierError } from '../../../base/errors.js';
import { loadHeadRules } from '../../../node/treebank/head-rules.js';
import { treebankFiles } from '../../../node/treebank/treebank.js';
import { withFullLabels } from '../../../tree/labels.js';
import type { InputList } from '../../../node/corpus/list-inputs.js';
import { TreeSearch, type Match } from '../../../query/grep.js';
import { choice, count } from '../../flags/common.js';
import { counted, InputProgress } from '../../input-progress.js';
import { writeTo, type Output } from '../../output.js';
import { addTextFlags, FILES_HELP, INPUTS, type TextFlags } from '../../query/flags.js';
import { TextParser } from '../../query/parse-text.js';
import { findSources, pathsOf, type Source } from '../../query/sources.js';
import { SEMICOLONS_HELP, Table } from '../../query/table.js';
import { readingOptions, treebankFlags, type TreebankFlags } from '../../flags/treebank.js';
import {
  CONCORDANCE_COLUMNS,
  concordanceRows,
  MATCH_FORMATS,
  matchWriter,
  select,
  type MatchFormat,
  type SearchedTree,
  type Selection,
} from './write-matches.js';
import {
  promptOnTerminal,
  refusePatternAsFile,
  refuseTextAsFiles,
  warnOfEnding,
} from '../../hints/arguments.js';
import { streamTreebankWithHint } from '../../hints/input-form.js';
import {
  PATTERN_HELP,
  SeenLabels,
  strayAlternative,
  withPatternHint,
} from '../../hints/patterns.js';
import { say } from '../../messages.js';
import { refuseTregexFlags, TREGEX_HELP } from './tregex-flags.js';

/** Output is handed on in pieces of about this many characters. */
const PIECE = 1 << 16;

/** Each field is the flag of that name, which `--help` describes. */
interface GrepFlags extends TreebankFlags, TextFlags, Selection {
  output: MatchFormat | 'csv';
  semicolons?: boolean;
  outFile?: string;
  count?: boolean;
  locate?: boolean;
  all?: boolean;
  clean?: boolean;
  headRules?: string;
  maxSteps?: number;
  quiet?: boolean;
}

export function register(program: Command): void {
  const append = (name: string, names: string[] = []): string[] => [...names, name];
  const command = program
    .command('grep')
    .description('search treebanks, text or documents with a Tregex pattern')
    .argument('<pattern>', "such as '@NP < (PP < (IN < of))'")
    .argument('[files...]', FILES_HELP)
    .option('-c, --count', 'print only the number of matching nodes')
    .addOption(
      choice(
        '--output <format>',
        'what to print of each; csv is a concordance',
        MATCH_FORMATS,
      ).default('brackets'),
    )
    .option('--semicolons', `csv: ${SEMICOLONS_HELP}`)
    .option('-n, --locate', 'print the file and the line of its tree before each')
    .option('--node <name>', 'print the nodes of this name instead; may be repeated', append)
    .option('--all', 'print a match for each way to give the names to nodes')
    .addOption(new Option('-w, --whole', 'print each tree that has a match').conflicts('node'))
    .addOption(new Option('-v, --invert', 'print each tree that has none').conflicts('node'))
    .option('-o, --out-file <file>', 'write to this file, not to standard output')
    .option('--clean', 'search the trees that convert gives (default: the trees as written)');
  treebankFlags(command)
    .option('--keep-traces', 'with --clean, leave traces and other empty elements')
    .option('--head-rules <file>', "for <# and its like (default: Tregex's, for English)")
    .addOption(
      count('--max-steps <n>', 'the most work for one tree (default: 50 million)', MAX_STEPS),
    )
    .option('-q, --quiet', 'show no progress')
    // A pattern may start with a label such as -NONE-. Other unknown options are refused below.
    .allowUnknownOption()
    .addHelpText('after', `${PATTERN_HELP}\n${TREGEX_HELP}`)
    .action(async (pattern: string, paths: string[], flags: GrepFlags) => {
      const literal = process.argv.includes('--')
        ? process.argv.slice(process.argv.indexOf('--'))
        : [];
      const isFlag = (word: string): boolean => /^-./.test(word) && !literal.includes(word);
      refuseTregexFlags(command.args.filter(isFlag), pattern, flags.outFile);
      const unknown = command.args.find(
        (word, i) => isFlag(word) && (i > 0 || !/^-[^a-z-]/.test(word)),
      );
      if (unknown) command.error(`error: unknown option '${unknown}'`);
      refusePatternAsFile(paths, pattern);
      const search = await searchOf(pattern, flags);
      if (flags.text === undefined) refuseTextAsFiles(paths);
      const sources = await findSources('grep', paths, flags);
      const lists: string[][] = [];
      for (const source of flags.text === undefined ? sources : []) {
        lists.push('trees' in source ? await treebankFiles(source.trees) : pathsOf(source));
      }
      const files = lists.flat();
      if (!flags.count && command.getOptionValueSource('output') === 'default') {
        warnOfEnding(flags.outFile, flags.output, MATCH_FORMATS);
      }
      promptOnTerminal(
        files,
        'trees' in sources[0]
          ? 'trees in brackets, or name files to search'
          : 'sentences to search',
      );
      await writeTo(flags.outFile, [...files, flags.headRules, flags.model], (output) =>
        grep(search, { pattern, sources, files }, output, flags),
      );
    });
  addTextFlags(command);
}

async function searchOf(pattern: string, flags: GrepFlags): Promise<TreeSearch> {
  const { maxSteps, node: shown = [] } = flags;
  const headRules = await loadHeadRules(flags.headRules);
  const all = flags.all || shown.length > 0;
  const search = withPatternHint(
    [pattern],
    () => new TreeSearch(pattern, { all, headRules, maxSteps }),
  );
  const stray = strayAlternative(pattern);
  if (stray) say(`Warning: ${stray}.`);
  const missing = shown.find((name) => !search.names.includes(name));
  if (missing === undefined) return search;
  const reason = `the pattern names no node "${missing}"; a name is given as in NP=${missing}`;
  throw new EspalierError('bad-option', reason);
}

async function* parsedTrees(list: InputList, parser: TextParser): AsyncIterable<SearchedTree[]> {
  for await (const { batch, result } of parser.parse(list, parser.job)) {
    const segments = batch.segments.filter(({ origin }) => !origin?.isPlaceholder);
    yield result.records!.flatMap((sentence, i) => {
      const place = { file: batch.file, line: segments[i].line };
      const tree = withFullLabels(sentence.tree);
      return sentence.tokens.length > 0 ? { tree, sentence, ...place } : [];
    });
  }
}

async function grep(
  search: TreeSearch,
  { pattern, sources, files }: { pattern: string; sources: Source[]; files: string[] },
  output: Output,
  flags: GrepFlags,
): Promise<void> {
  const { output: format, outFile, quiet } = flags;
  const progress = new InputProgress(files, {
    quiet,
    usesStandardOutput: !outFile && !flags.count && format !== 'csv',
  });
  const options = {
    ...readingOptions(flags),
    raw: !flags.clean,
    onBytes: progress.onBytes,
    onWarning: progress.warn,
  };
  let parser: TextParser | undefined;
  async function* batches(): AsyncIterable<SearchedTree[]> {
    for (const source of sources) {
      if ('trees' in source) yield* streamTreebankWithHint(source.trees, options, INPUTS);
      else
        yield* parsedTrees(
          source.text,
          (parser ??= await TextParser.open([pattern], flags, progress)),
        );
    }
  }
  const table = new Table({ before: CONCORDANCE_COLUMNS, after: [] }, flags);

  const matchesOf = (searched: SearchedTree): Match[] => {
    try {
      return select(searched, search.find(searched.tree, 0), flags);
    } catch (error) {
      if (!(error instanceof EspalierError)) throw error;
      const located = error.at({ file: searched.file, line: searched.line });
      if (!flags.skipBad) throw located;
      progress.log(`${located.message}; skipped`);
      return [];
    }
  };
  const seen = new SeenLabels([pattern]);
  let [trees, found, text] = [0, 0, ''];
  const flush = async (): Promise<void> => {
    const piece = text;
    text = '';
    if (piece) await output.write(piece);
  };
  try {
    for await (const batch of batches()) {
      for (const searched of batch) {
        const matches = matchesOf(searched);
        found += matches.length;
        if (found === 0) seen.addTree(searched.tree);
        if (flags.count || matches.length === 0) continue;
        if (format === 'csv') {
          for (const row of concordanceRows(searched, matches)) await table.add(row);
          continue;
        }
        const write = matchWriter(searched, format, flags.locate);
        for (const match of matches) if ((text += write(match)).length > PIECE) await flush();
      }
      await flush();
      trees += batch.length;
      progress.update(() => counted(trees, 'tree'), parser?.fraction);
    }
    progress.finish();
    // Failing keeps earlier results from being replaced by none.
    if (trees === 0 && parser?.hasUnreadableFile)
      throw new EspalierError('bad-file', 'nothing could be searched');
    if (flags.count) text = `${found}\n`;
    else if (format === 'csv') await table.writeTo(output);
  } finally {
    progress.finish(`Searched ${counted(trees, 'tree')}.`);
    await table.close();
    await flush();
  }
  if (search.warning) progress.log(search.warning);
  if (parser) seen.addParser([]);
  const reason = found === 0 && !flags.invert && seen.whyNoMatch(pattern);
  if (reason) progress.log(`Warning: nothing matched; ${reason}.`);
}
