/** `espalier eval`: bracket and dependency scores of a file of parses against gold trees. */

import { Option, type Command } from 'commander';
import type { DecodeOptions } from '../../node/decode.js';

interface EvalFlags {
  output: 'text' | 'json';
  byLabel?: boolean;
  ignoreLabel?: string[];
  punctuationTag?: string[];
  headRules?: string;
  evalb?: boolean;
  parameters?: string;
  encoding?: string;
}

export function register(program: Command): void {
  const notEvalb = (option: Option): Option => option.conflicts(['evalb', 'parameters']);
  const repeatable = (flags: string, description: string): Option =>
    new Option(flags, `${description}; may be repeated`).argParser(
      (value, earlier: string[] | undefined) => [...(earlier ?? []), value],
    );
  program
    .command('eval')
    .description('score the phrases, tags and dependencies of parses against gold trees')
    .argument('<gold>', 'the gold trees, in brackets or CoNLL-U')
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
    .option('--evalb', "score by EVALB's rules and print its report")
    .option('-p, --parameters <file>', "EVALB's parameter file; implies --evalb")
    .option('--encoding <name>', 'the encoding of the files (default: detected)')
    .action(async (gold: string, test: string, flags: EvalFlags, command: Command) => {
      if (gold === '-' && test === '-') {
        command.error('error: only one of the two files can be standard input', { exitCode: 2 });
      }
      const decoding = { encoding: flags.encoding, onWarning: warn };
      const print = flags.evalb || flags.parameters !== undefined ? printEvalb : printScores;
      await print(gold, test, flags, decoding);
    });
}

async function printScores(
  gold: string,
  test: string,
  flags: EvalFlags,
  decoding: DecodeOptions,
): Promise<void> {
  const { evaluateFiles } = await import('../../node/evaluate-files.js');
  const { labelTable, summaryTable } = await import('../../eval/score-report.js');
  const { loadHeadRules } = await import('../../node/head-rules.js');
  const evaluation = await evaluateFiles(gold, test, {
    ...decoding,
    ignoreLabels: flags.ignoreLabel?.flatMap((labels) => labels.split(',')),
    punctuationTags: flags.punctuationTag,
    headRules: await loadHeadRules(flags.headRules),
  });
  const labelled = flags.byLabel && 'byLabel' in evaluation ? evaluation : undefined;
  if (flags.byLabel && !labelled) warn('--by-label is ignored, since CoNLL-U has no phrases');
  if (flags.output === 'json') {
    process.stdout.write(JSON.stringify({ ...evaluation, byLabel: labelled?.byLabel }) + '\n');
  } else {
    const labels = labelled ? '\n' + labelTable(labelled) : '';
    process.stdout.write(summaryTable(evaluation) + labels);
  }
}

async function printEvalb(
  gold: string,
  test: string,
  flags: EvalFlags,
  decoding: DecodeOptions,
): Promise<void> {
  const { evalbFiles } = await import('../../node/evaluate-files.js');
  for await (const line of evalbFiles(gold, test, flags.parameters, decoding)) {
    process.stdout.write(line + '\n');
  }
}

function warn(message: string): void {
  console.error(message);
}
