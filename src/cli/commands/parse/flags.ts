/** The flags that say what to parse and how, for `parse` and for the cluster. */
import { InvalidArgumentError, Option, type Command } from 'commander';
import { DEFAULT_FIELDS } from '../../../batch/documents.js';
import { formatOf } from '../../../api/engine.js';
import { PARSER_CHOICES, type InputKind, type SearchOptions } from '../../../api/parser-options.js';
import type { ParseJob } from '../../../batch/batch.js';
import { SENTENCE_FORMATS, writerOf, type OutputFormat } from '../../../batch/writers.js';
import { DETAILS } from '../../../batch/writers/writer.js';
import { EspalierError } from '../../../base/errors.js';
import {
  DOCUMENT_FORMATS,
  isDocumentFormat,
  type DocumentFormat,
} from '../../../documents/formats.js';
import type { Reading } from '../../../node/corpus/identity.js';
import { InputLanguage } from '../../../node/corpus/input-language.js';
import { listInputs } from '../../../node/corpus/list-inputs.js';
import { Corpus, type Shard } from '../../../node/corpus/corpus.js';
import { loadHeadRules } from '../../../node/treebank/head-rules.js';
import { readModelFile } from '../../../node/model/model-files.js';
import { TIMEOUT } from '../../../node/corpus/parse-pool.js';
import { choice, languageFlag, protectInputs } from '../../flags/common.js';
import {
  addInferenceFlags,
  addSearchFlags,
  inferenceOf,
  searchOf,
  type InferenceFlags,
} from '../../flags/parser-options.js';
import { ParseReport } from './report.js';
import { amount } from '../../flags/search.js';
import {
  promptOnTerminal,
  refuseTextAsFiles,
  refuseTextWithFiles,
  warnOfEnding,
} from '../../hints/arguments.js';
import { formWarner } from '../../hints/input-form.js';
import { checkOutput } from '../../output.js';
import { say } from '../../messages.js';

/** Each field is the flag of that name, which `--help` describes. */
export interface ParseFlags extends InferenceFlags, SearchOptions {
  input?: InputKind | 'jsonl' | DocumentFormat;
  language?: string;
  field?: string;
  fieldInput?: InputKind;
  outField?: string;
  model?: string;
  text?: string;
  output?: OutputFormat;
  outFile?: string;
  shard?: Shard;
  timeout?: number;
  quiet?: boolean;
  encoding?: string;
  headRules?: string;
}

const INPUTS = [...PARSER_CHOICES.input, 'jsonl', ...DOCUMENT_FORMATS];

function shard(text: string): Shard {
  const [index, count] = (/^(\d{1,6})\/(\d{1,6})$/.exec(text) ?? []).slice(1).map(Number);
  if (index >= 1 && index <= count) return { index, count };
  throw new InvalidArgumentError('It must be I/N with I from 1 to N, as in 2/8.');
}

/** The heading in `--help` of the flags for large inputs. */
export const LONG_RUNS = 'Long runs:';

/** The common flags come first. Add the command's own before these, which end in a group. */
export function addParseFlags(command: Command, outputs: readonly string[]): Command {
  const { input } = PARSER_CHOICES;
  const { field, outField } = DEFAULT_FIELDS;
  command
    .argument(
      '[files...]',
      'text, Markdown, HTML, Word or CSV files, or folders (default: standard input)',
    )
    .option('--text <text>', 'parse this text, not files')
    .option('-m, --model <file>', 'the model (default: the bundled English one for the preset)')
    .addOption(choice('--input <format>', "by default as each file's name ends, else text", INPUTS))
    .addOption(languageFlag())
    .addOption(
      choice('--output <format>', 'by default pretty on a terminal, else brackets', outputs),
    )
    .option('--encoding <name>', 'the encoding of the input (default: detected)')
    .option('--head-rules <file>', 'for --heads and conllu (default: the English rules)')
    .optionsGroup(LONG_RUNS)
    .addOption(
      new Option('--shard <i/n>', 'parse only the I-th of N consecutive parts').argParser(shard),
    )
    .addOption(amount('--timeout <seconds>', 'give up on a sentence (default: 600)', TIMEOUT))
    .option('-q, --quiet', 'show no progress and no closing count')
    .optionsGroup('Documents, in CSV or with --input jsonl:')
    .option('--field <name>', `the column or field that holds the text (default: ${field})`)
    .addOption(
      choice('--field-input <format>', 'jsonl: the form of that text (default: text)', input),
    )
    .option('--out-field <name>', `jsonl: the field to add (default: ${outField})`);
  addInferenceFlags(command);
  addSearchFlags(command);
  return command;
}

export interface ParseTask {
  /** The model and options, for the threads. */
  job: ParseJob;
  /** The input. */
  corpus: Corpus;
  /** How that is read, for telling runs apart. */
  reading: Reading;
  /** What tells the user of the run. */
  report: ParseReport;
  /** Every file that is read, and so must not be written. */
  inputs: (string | undefined)[];
}

/** Checks the flags, and opens what they name. `defaultOutput` is the output when nothing calls for another, and `outputs` are all that the command has. */
export async function prepare(
  named: string[],
  flags: ParseFlags,
  defaultOutput: OutputFormat = 'brackets',
  outputs: readonly string[] = SENTENCE_FORMATS,
): Promise<ParseTask> {
  const { text, constraints, encoding, shard, outFile } = flags;
  checkUsage(named, flags);
  refuseTextAsFiles(named);
  const { field = DEFAULT_FIELDS.field, outField = DEFAULT_FIELDS.outField } = flags;
  const documents = flags.input === 'jsonl' ? { field, outField } : undefined;
  const { input: given } = flags;
  const document = isDocumentFormat(given) ? given : undefined;
  const input = (given === 'jsonl' || isDocumentFormat(given) ? flags.fieldInput : given) ?? 'text';
  const format = given === 'trees' ? formatOf(given) : given;
  const list = await listInputs(named.length > 0 ? named : ['-'], {
    format,
    outFile,
    onWarning: say,
  });
  const files = text === undefined ? list.files.map(({ path }) => path) : [];
  const column = documents ? undefined : flags.field;
  if (column !== undefined && !list.files.some((file) => file.format === 'csv')) {
    throw new EspalierError('bad-option', '--field needs a CSV file, --input csv or --input jsonl');
  }
  const wantsJson = documents ?? needsJson(flags) ?? input === 'trees';
  const output = flags.output ?? (wantsJson ? 'json' : defaultOutput);

  const model = await readModelFile(flags.model, { onWarning: say, preset: flags.preset });
  const inputs = [...files, model.file, constraints, flags.headRules];
  if (outFile) protectInputs(outFile, inputs);
  // A shard or a cluster reads all the input before it opens the output.
  await checkOutput(outFile);
  if (!flags.output) warnOfEnding(outFile, output, documents ? ['json'] : outputs);
  const headRules = await loadHeadRules(flags.headRules);
  const options = {
    ...searchOf(flags),
    ...inferenceOf(flags),
    headRules,
    language: flags.language,
  };
  promptOnTerminal(files, 'sentences to parse');
  const report = new ParseReport(files, { quiet: flags.quiet, usesStandardOutput: !outFile });
  const job = { model, options, input, output, documents };
  const corpus = await Corpus.open(list, {
    ...{ text, field, constraints, encoding, shard },
    input: new InputLanguage(job, report.progress.warn, flags.model === undefined),
    numbered: writerOf(output).needsIds,
    onForm: formWarner(flags.input ?? 'text', INPUTS, report.progress.warn),
    onBytes: report.progress.onBytes,
    onWarning: report.progress.warn,
  });
  return { job, corpus, reading: { encoding, shard, document, column }, report, inputs };
}

/** The flag that asks for something which `output` has no room for and JSON has, if there is one. */
export function needsJson(
  flags: InferenceFlags,
  output: OutputFormat = 'brackets',
): string | undefined {
  if (output === 'json') return undefined;
  if (flags.kbest && flags.samples) return '--kbest with --samples';
  const name = DETAILS.find((name) => flags[name] && !writerOf(output).shows?.includes(name));
  return name && `--${name}`;
}

function checkUsage(files: string[], flags: ParseFlags): void {
  const refuse = (reason: string): never => {
    throw new EspalierError('bad-option', reason);
  };
  refuseTextWithFiles(flags.text, files);
  const needsJsonFlag = needsJson(flags, flags.output ?? 'json');
  if (needsJsonFlag) refuse(`${needsJsonFlag} needs --output json`);
  if (flags.input === 'jsonl') {
    if (flags.constraints) refuse('--constraints does not apply to --input jsonl');
  } else if ((flags.fieldInput ?? flags.outField) !== undefined) {
    refuse('--field-input and --out-field need --input jsonl');
  }
}
