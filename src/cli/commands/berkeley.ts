/** `espalier berkeley`: the Berkeley Parser's flags and output, in place of `java -jar`. */
import type { Command } from 'commander';
import { ColumnSplitter } from '../../berkeley/command/input.js';
import {
  describeFlags,
  idleFlags,
  readFlags,
  type BerkeleyOptions,
} from '../../berkeley/command/options.js';
import { Model } from '../../api/model.js';
import type { Batch } from '../../batch/batch.js';
import { readText } from '../../node/io/decode.js';
import { sourceName } from '../../node/io/file-error.js';
import { loadModel, textFormPrefix } from '../../node/model/model-files.js';
import { ParsePool } from '../../node/corpus/parse-pool.js';
import { readSegments } from '../../node/corpus/read-segments.js';
import { protectInputs } from '../flags/common.js';
import { fileOutput, fillOutput, standardOutput } from '../output.js';
import { say, warningPrinter } from '../messages.js';

export function register(program: Command): void {
  const help = describeFlags().map(([flag, text]) => `  ${flag.padEnd(22)}${text}`);
  // Commander knows no flag of one dash and many letters, so it hands them all over.
  program
    .command('berkeley')
    .description("parse with the Berkeley Parser's grammars, flags and output")
    .usage('-gr <file> [flags...]')
    .argument('[flags...]')
    .allowUnknownOption()
    .addHelpText('after', help.join('\n'))
    .action((flags: string[]) => parse(readFlags(flags)));
}

async function parse(options: BerkeleyOptions): Promise<void> {
  const { inputFile = '-', outputFile } = options;
  for (const warning of idleFlags(options)) say(warning);
  const onWarning = warningPrinter();
  const model = Model.open(await loadModel(options.gr, { onWarning }));
  if (outputFile !== undefined)
    protectInputs(outputFile, [inputFile, ...(await filesOf(options.gr))]);
  const output = outputFile === undefined ? standardOutput : await fileOutput(outputFile);
  const pool = new ParsePool({ model, berkeley: options }, options.nThreads);
  const chunks = readText(inputFile, { onWarning });
  const lines = readSegments([{ file: sourceName(inputFile), chunks }], 'tokens');
  await fillOutput(output, async (sink) => {
    for await (const { result } of pool.stream(options.useGoldPOS ? inColumns(lines) : lines)) {
      for (const message of [...(result.notes ?? []), ...result.failures]) say(message);
      if (result.failures.length > 0) process.exitCode = 1;
      await sink.write(result.text);
    }
  });
}

async function filesOf(grammar: string): Promise<string[]> {
  const prefix = textFormPrefix(grammar);
  if (prefix === undefined) return [grammar];
  return (await import('../../berkeley/node/files.js')).textFiles(prefix);
}

async function* inColumns(batches: AsyncIterable<Batch>): AsyncIterable<Batch> {
  const splitter = new ColumnSplitter();
  let file: string | undefined;
  for await (const batch of batches) {
    file = batch.file;
    yield { file, segments: splitter.push(batch.segments) };
  }
  yield { file, segments: splitter.end() };
}
