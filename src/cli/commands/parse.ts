/** `espalier parse`: text in, a tree for each sentence out. */
import { access, constants } from 'node:fs/promises';
import { availableParallelism } from 'node:os';
import type { Command } from 'commander';
import { THREADS } from '../../api/check-options.js';
import { PARSER_CHOICES, type ParserOptions, type TextOptions } from '../../api/parser.js';
import { OUTPUT_FORMATS, type OutputFormat } from '../../api/render.js';
import { readText } from '../../node/decode.js';
import { fileError, sourceName } from '../../node/file-error.js';
import { readModelFile } from '../../node/model-files.js';
import { ParsePool } from '../../node/parse-pool.js';
import { readSegments, type TextSource } from '../../node/read-segments.js';
import { choice, count, protectInputs } from '../flags.js';
import { fileOutput, standardOutput } from '../output.js';

interface ParseFlags extends ParserOptions, Required<TextOptions> {
  model?: string;
  text?: string;
  output?: OutputFormat;
  outFile?: string;
  threads?: number;
  encoding?: string;
}

export function register(program: Command): void {
  const { input, search, objective, preset } = PARSER_CHOICES;
  program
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
    .addOption(choice('--preset <name>', 'speed against accuracy', preset).default('balanced'))
    .addOption(choice('--search <name>', 'coarse-to-fine, or no pruning', search).default('ctf'))
    .addOption(
      choice('--objective <name>', 'which tree is best', objective).default('max-rule-product'),
    )
    .option('--no-guide', "use the grammar alone, without the model's tagger and span classifier")
    .option('--encoding <name>', 'the encoding of the input (default: detected)')
    .action(async (files: string[], flags: ParseFlags, command: Command) => {
      if (flags.text !== undefined && files.length > 0) {
        command.error('error: give either --text or files, not both');
      }
      await parse(flags.text === undefined && files.length === 0 ? ['-'] : files, flags);
    });
}

async function parse(files: string[], flags: ParseFlags): Promise<void> {
  const { input, search, objective, preset, guide } = flags;
  const outFile = flags.outFile === '-' ? undefined : flags.outFile;
  const output = flags.output ?? (!outFile && process.stdout.isTTY ? 'pretty' : 'brackets');
  const sources = await sourcesOf(files, flags);
  const model = await readModelFile(flags.model);
  if (outFile) protectInputs(outFile, [...files, model.file]);

  const job = { model, options: { search, objective, preset, guide }, input, output };
  const pool = new ParsePool(job, flags.threads ?? availableParallelism());
  if (files.includes('-') && process.stdin.isTTY) {
    console.error('Type sentences to parse; Ctrl-D ends.');
  }
  const sink = outFile ? fileOutput(outFile) : standardOutput;
  let complete = false;
  try {
    await pool.run(readSegments(sources, input), ({ text, failures }) => {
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
