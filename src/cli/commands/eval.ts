/** `espalier eval`: bracket and dependency scores of a file of parses against gold trees. */

import { Option, type Command } from 'commander';
import { treebankFiles } from '../../node/treebank/treebank.js';
import { counted, InputProgress } from '../input-progress.js';
import { standardOutput } from '../output.js';
import { formatFlags, readingOptions, type TreebankFlags } from '../flags/treebank.js';
import { wholeNumber } from '../../base/check-options.js';
import { count } from '../flags/common.js';
import { promptOnTerminal } from '../hints/arguments.js';
import { withFormHint } from '../hints/input-form.js';

/** Each field is the flag of that name, which `--help` describes. */
interface EvalFlags extends TreebankFlags {
  output: 'text' | 'json';
  byLabel?: boolean;
  ignoreLabel?: string[];
  punctuationTag?: string[];
  headRules?: string;
  ud?: boolean;
  evalb?: boolean;
  parameters?: string;
  maxErrors?: number;
  cutoffLength?: number;
  debug?: boolean;
  quiet?: boolean;
}

/** Any of these asks for EVALB's report. */
const EVALB_FLAGS = ['evalb', 'parameters', 'maxErrors', 'cutoffLength', 'debug'] as const;
const ANY_COUNT = wholeNumber(0, 2 ** 31 - 1);

export function register(program: Command): void {
  const notEvalb = (option: Option): Option => option.conflicts([...EVALB_FLAGS]);
  const repeatable = (flags: string, description: string): Option =>
    new Option(flags, `${description}; may be repeated`).argParser(
      (value, earlier: string[] | undefined) => [...(earlier ?? []), value],
    );
  const command = program
    .command('eval')
    .description('score the phrases, tags, roles and dependencies of parses against gold trees')
    .argument('<gold>', 'the gold trees: a treebank, or CoNLL-U')
    .argument('<test>', 'the parses, in the same order; - for standard input')
    .addOption(
      notEvalb(new Option('--output <format>', 'tables, or one JSON record'))
        .choices(['text', 'json'])
        .default('text'),
    )
    .addOption(
      notEvalb(new Option('--json', 'the same as --output json').implies({ output: 'json' })),
    )
    .addOption(notEvalb(new Option('--by-label', 'add the scores of each phrase label')))
    .addOption(notEvalb(repeatable('--ignore-label <label>', 'leave out brackets with this label')))
    .addOption(
      notEvalb(
        repeatable('--punctuation-tag <tag>', "a tag to leave out, in place of Penn's five"),
      ),
    )
    .addOption(
      notEvalb(
        new Option('--head-rules <file>', 'the head rules for dependencies (default: English)'),
      ),
    )
    .addOption(
      notEvalb(
        new Option('--ud', 'also derive Universal Dependencies from two files of trees, for LAS'),
      ),
    )
    .option('--evalb', "score by EVALB's rules and print its report")
    .option('-p, --parameters <file>', "EVALB's parameter file; implies --evalb")
    .addOption(
      count(
        '-e, --max-errors <n>',
        "in place of that file's MAX_ERROR; implies --evalb",
        ANY_COUNT,
      ),
    )
    .addOption(
      count('-c, --cutoff-length <n>', 'in place of its CUTOFF_LEN; implies --evalb', ANY_COUNT),
    )
    .addOption(new Option('-d, --debug').hideHelp())
    .addOption(new Option('-D').implies({ debug: true }).hideHelp())
    .option('-q, --quiet', 'show no progress');
  formatFlags(command).action(async (gold: string, test: string, flags: EvalFlags) => {
    if (gold === '-' && test === '-') {
      command.error('error: only one of the two files can be standard input', { exitCode: 2 });
    }
    const print = EVALB_FLAGS.some((name) => flags[name] !== undefined) ? printEvalb : printScores;
    promptOnTerminal([gold, test], 'trees in brackets');
    const progress = new InputProgress(await treebankFiles([gold, test]), {
      quiet: flags.quiet,
      usesStandardOutput: print === printEvalb,
    });
    try {
      await print(gold, test, flags, progress);
    } catch (error) {
      throw await withFormHint(error, { encoding: flags.encoding });
    } finally {
      progress.finish();
    }
  });
}

async function printScores(
  gold: string,
  test: string,
  flags: EvalFlags,
  progress: InputProgress,
): Promise<void> {
  const { evaluateFiles } = await import('../../node/treebank/evaluate-files.js');
  const { labelTable, summaryTable } = await import('../../eval/score-report.js');
  const { loadHeadRules } = await import('../../node/treebank/head-rules.js');
  const evaluation = await evaluateFiles(gold, test, {
    ...readingOptions(flags),
    ignoreLabels: flags.ignoreLabel?.flatMap((labels) => labels.split(',')),
    punctuationTags: flags.punctuationTag,
    ud: flags.ud,
    headRules: await loadHeadRules(flags.headRules),
    onBytes: progress.onBytes,
    onWarning: progress.warn,
    onProgress: (trees) => progress.update(() => counted(trees, 'tree')),
  });
  progress.finish();
  const labelled = flags.byLabel && 'byLabel' in evaluation ? evaluation : undefined;
  if (flags.byLabel && !labelled)
    progress.log('--by-label is ignored, since CoNLL-U has no phrases');
  await standardOutput.write(
    flags.output === 'json'
      ? JSON.stringify({ ...evaluation, byLabel: labelled?.byLabel }) + '\n'
      : summaryTable(evaluation) + (labelled ? '\n' + labelTable(labelled) : ''),
  );
}

async function printEvalb(
  gold: string,
  test: string,
  { parameters, encoding, maxErrors, cutoffLength, debug }: EvalFlags,
  progress: InputProgress,
): Promise<void> {
  const { evalbFiles } = await import('../../node/treebank/evalb-files.js');
  if (debug)
    progress.warn("Warning: EVALB's -d and -D have no effect; the report has no debugging lines.");
  const options = {
    encoding,
    maxErrors,
    cutoffLength,
    onBytes: progress.onBytes,
    onWarning: progress.warn,
  };
  for await (const line of evalbFiles(gold, test, parameters, options)) {
    await standardOutput.write(line + '\n');
    progress.update(() => 'scoring');
  }
}
