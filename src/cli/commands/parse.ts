/** `espalier parse`: text in, a tree for each sentence out. */
import { access, constants } from 'node:fs/promises';
import { availableParallelism } from 'node:os';
import type { Command } from 'commander';
import { THREADS } from '../../api/check-options.js';
import { formatOf } from '../../api/engine.js';
import { PARSER_CHOICES, type InputKind, type SearchOptions } from '../../api/parser-options.js';
import { OUTPUT_FORMATS, type OutputFormat } from '../../api/render.js';
import { readText } from '../../node/decode.js';
import { fileError, sourceName } from '../../node/file-error.js';
import { loadHeadRules } from '../../node/head-rules.js';
import { readModelFile } from '../../node/model-files.js';
import { ParsePool } from '../../node/parse-pool.js';
import { withConstraints } from '../../node/read-constraints.js';
import { readSegments, type TextSource } from '../../node/read-segments.js';
import { choice, count, protectInputs } from '../flags.js';
import {
  addInferenceFlags,
  inferenceOf,
  needsJson,
  type InferenceFlags,
} from '../inference-flags.js';
import { fileOutput, standardOutput } from '../output.js';
import { addSearchFlags, searchOf } from '../parse-search-flags.js';

interface ParseFlags extends InferenceFlags, SearchOptions {
  input: InputKind;
  model?: string;
  text?: string;
  output?: OutputFormat;
  outFile?: string;
  threads?: number;
  encoding?: string;
  headRules?: string;
}

export function register(program: Command): void {
  const { input } = PARSER_CHOICES;
  const command = program
    .command('parse')
    .description('parse text, and write a tree for each sentence')
    .argument('[files...]', 'text files, plain or gzip (default: standard input)')
    .option('--text <text>', 'parse this text, not files')
    .option('-m, --model <file>', 'the model (default: the bundled English one)')
    .addOption(
      choice('--input <format>', 'running text, or a sentence a line', input).default('text'),
    )
    .addOption(
      choice('--output <format>', 'by default pretty on a terminal, else brackets', OUTPUT_FORMATS),
    )
    .option('-o, --out-file <file>', 'write to this file, not to standard output')
    .addOption(count('--threads <n>', 'threads to parse on (default: every core)', THREADS))
    .option('--head-rules <file>', 'for --heads and conllu (default: the English rules)')
    .option('--encoding <name>', 'the encoding of the input (default: detected)')
    .action(async (files: string[], flags: ParseFlags) => {
      if (flags.text !== undefined && files.length > 0) {
        command.error('error: give either --text or files, not both');
      }
      if (needsJson(flags, flags.output) && (flags.output ?? 'json') !== 'json') {
        command.error(`error: ${needsJson(flags, flags.output)} needs --output json`);
      }
      await parse(flags.text === undefined && files.length === 0 ? ['-'] : files, flags);
    });
  addInferenceFlags(command);
  addSearchFlags(command);
}

async function parse(files: string[], flags: ParseFlags): Promise<void> {
  const { input } = flags;
  const outFile = flags.outFile === '-' ? undefined : flags.outFile;
  const usual = !outFile && process.stdout.isTTY ? 'pretty' : 'brackets';
  const output = flags.output ?? (needsJson(flags) || input === 'trees' ? 'json' : usual);
  const sources = await sourcesOf(files, flags);
  const model = await readModelFile(flags.model);
  if (outFile) protectInputs(outFile, [...files, model.file, flags.constraints, flags.headRules]);

  const headRules = await loadHeadRules(flags.headRules);
  const job = {
    model,
    options: { ...searchOf(flags), ...inferenceOf(flags), headRules },
    input,
    output,
  };
  const pool = new ParsePool(job, flags.threads ?? availableParallelism());
  if (files.includes('-') && process.stdin.isTTY) {
    console.error('Type sentences to parse; Ctrl-D ends.');
  }
  const sink = outFile ? fileOutput(outFile) : standardOutput;
  const segments = readSegments(sources, formatOf(input));
  const batches = flags.constraints ? withConstraints(segments, flags.constraints) : segments;
  const said = new Set<string>();
  let complete = false;
  try {
    await pool.run(batches, ({ text, failures, notes = [] }) => {
      // Each thread has the same things to say.
      for (const note of notes) if (said.size < said.add(note).size) console.error(note);
      for (const message of failures) console.error(message);
      if (failures.length > 0) process.exitCode = 1;
      return sink.write(text);
    });
    complete = true;
  } finally {
    await sink.close(complete);
  }
}

/** A misspelt name is reported now, not after the files before it have been parsed. */
async function sourcesOf(files: string[], { text, encoding }: ParseFlags): Promise<TextSource[]> {
  if (text !== undefined) return [{ file: '--text', chunks: [text] }];
  for (const file of files.filter((name) => name !== '-')) {
    await access(file, constants.R_OK).catch((error: unknown) => {
      throw fileError(error, file);
    });
  }
  const decoding = { encoding, onWarning: console.error };
  return files.map((file) => ({ file: sourceName(file), chunks: readText(file, decoding) }));
}
