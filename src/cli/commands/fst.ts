/** `espalier fst compose` and `espalier fst intersect`: the best output of several transducers. */
import { resolve } from 'node:path';
import { Option, type Command } from 'commander';
import { countArcForms, isAcceptor, isClearlyTransducer } from '../../transducer/arc-form.js';
import { LABEL_KINDS, type LabelKind } from '../../transducer/tape.js';
import { KBEST, SEARCHES } from '../../transducer/lazy-product.js';
import { EspalierError } from '../../base/errors.js';
import {
  compose,
  intersect,
  readFst,
  readSymbols,
  type BestOptions,
  type SymbolTable,
  type Transducer,
  type Transduction,
} from '../../fst.js';
import type { DecodeOptions } from '../../node/io/decode.js';
import { readLines } from '../../node/corpus/read-lines.js';
import { readWhole } from '../../node/io/read-whole.js';
import { DEFAULT_MEGABYTES } from '../../search/budget.js';
import { choice, count } from '../flags/common.js';
import { writeTo } from '../output.js';
import { addBudgetFlags } from '../flags/search.js';
import { warningPrinter } from '../messages.js';

interface FileFlags {
  isymbols?: string[];
  osymbols?: string[];
  acceptor?: boolean;
  acceptorFile?: string[];
  labels?: LabelKind;
  epsilon?: string;
}

interface FstFlags extends FileFlags, BestOptions {
  text?: string;
  characters?: boolean;
  output: keyof typeof WRITERS;
  outFile?: string;
  encoding?: string;
}

const OPERATIONS = [
  ['compose', compose, 'the best output through a cascade of transducers'],
  ['intersect', intersect, 'the best output that all the transducers give for one input'],
] as const;

/** A long k-best list is written in pieces of about this many characters, and never copied whole. */
const PIECE_LENGTH = 1 << 16;

function* inPieces<T>(
  start: string,
  items: T[],
  write: (item: T, index: number) => string,
  end: string,
): Iterable<string> {
  let piece = start;
  for (const [index, item] of items.entries()) {
    piece += write(item, index);
    if (piece.length < PIECE_LENGTH) continue;
    yield piece;
    piece = '';
  }
  yield piece + end;
}

const WRITERS = {
  text({ output, cost, kbest }: Transduction): Iterable<string> {
    if (output === null) return ['no path\n'];
    return inPieces(
      '',
      kbest ?? [{ output, cost }],
      (path) => `${path.output}\t${path.cost}\n`,
      '',
    );
  },
  json({ output, cost, kbest, ...counts }: Transduction): Iterable<string> {
    if (!kbest) return [`${JSON.stringify({ output, cost, ...counts })}\n`];
    const start = `${JSON.stringify({ output, cost }).slice(0, -1)},"kbest":[`;
    const end = `],${JSON.stringify(counts).slice(1)}\n`;
    return inPieces(
      start,
      kbest,
      (path, index) => (index > 0 ? ',' : '') + JSON.stringify(path),
      end,
    );
  },
};

function repeated(flags: string, description: string): Option {
  return new Option(flags, description).argParser((file, earlier: string[] = []) => [
    ...earlier,
    file,
  ]);
}

function tables(flag: string, side: string): Option {
  return repeated(
    `${flag} <file>`,
    `a table of ${side} symbols: once for all machines, or once for each`,
  );
}

export function register(program: Command): void {
  const fst = program
    .command('fst')
    .description('search weighted transducers without building their product');
  for (const [name, combine, description] of OPERATIONS) {
    const command = fst
      .command(name)
      .description(description)
      .argument('<fst...>', "transducers in OpenFst's text format, with <eps> for epsilon")
      .option(
        '--text <symbols>',
        'the input, split at spaces (default: each line of standard input)',
      )
      .option('--characters', 'make each character of the input a symbol')
      .addOption(count('--kbest <k>', 'list this many distinct outputs, best first', KBEST))
      .addOption(choice('--output <format>', 'what to write', Object.keys(WRITERS)).default('text'))
      .option('-o, --out-file <file>', 'write to this file, not to standard output')
      .addOption(tables('--isymbols', 'input'))
      .addOption(tables('--osymbols', 'output'))
      .option('--acceptor', 'each arc has one label, in every file that can be read so')
      .option('--no-acceptor', 'each arc has two labels')
      .addOption(
        repeated(
          '--acceptor-file <fst>',
          'this one of the files is an acceptor; may be repeated',
        ).conflicts('acceptor'),
      )
      .addOption(
        choice(
          '--labels <kind>',
          "whether labels are the tables' symbols or their numbers (default: detected)",
          LABEL_KINDS,
        ),
      )
      .option('--epsilon <label>', 'another label for epsilon, such as 0')
      .addOption(
        choice(
          '--search <name>',
          "A* with our bound, with the paper's, or with none",
          SEARCHES,
        ).default('chained'),
      )
      .option('--encoding <name>', 'the encoding of the files (default: detected)')
      .action((files: string[], flags: FstFlags) => run(combine, files, flags));
    addBudgetFlags(command, { seconds: 'none', megabytes: DEFAULT_MEGABYTES });
  }
}

async function readTables(
  sources: string[] = [],
  machines: number,
  decoding: DecodeOptions,
): Promise<SymbolTable[]> {
  if (sources.length > 1 && sources.length !== machines) {
    const reason = `give one symbol table for all machines or ${machines}, not ${sources.length}`;
    throw new EspalierError('bad-option', reason);
  }
  const read: SymbolTable[] = [];
  for (const source of sources) {
    const { text, file } = await readWhole(source, decoding);
    read.push(readSymbols(text, { file }));
  }
  return read;
}

function isAmong(file: string, files: string[]): boolean {
  return files.some((other) => resolve(other) === resolve(file));
}

/** Whether the flags make this file an acceptor. Undefined leaves it to the reader, which may warn. */
function acceptorSetting(source: string, text: string, flags: FileFlags): boolean | undefined {
  if (flags.acceptorFile)
    return isAmong(source, flags.acceptorFile) || isAcceptor(countArcForms(text));
  return flags.acceptor && !isClearlyTransducer(countArcForms(text));
}

async function readMachines(
  sources: string[],
  flags: FileFlags,
  decoding: DecodeOptions,
): Promise<Transducer[]> {
  const { isymbols, osymbols, labels, epsilon, acceptorFile } = flags;
  const stranger = acceptorFile?.find((file) => !isAmong(file, sources));
  if (stranger !== undefined) {
    const reason = '--acceptor-file must name one of the transducers that are given';
    throw new EspalierError('bad-option', reason, { file: stranger });
  }
  const inputs = await readTables(isymbols, sources.length, decoding);
  const outputs = await readTables(osymbols, sources.length, decoding);
  const machines: Transducer[] = [];
  for (const [m, source] of sources.entries()) {
    const { text, file } = await readWhole(source, decoding);
    const symbols = {
      inputSymbols: inputs[m] ?? inputs[0],
      outputSymbols: outputs[m] ?? outputs[0],
    };
    const acceptor = acceptorSetting(source, text, flags);
    machines.push(
      readFst(text, { acceptor, labels, epsilon, ...symbols, file, onWarning: decoding.onWarning }),
    );
  }
  return machines;
}

async function run(combine: typeof compose, files: string[], flags: FstFlags): Promise<void> {
  const { text, characters, output, outFile, encoding, ...rest } = flags;
  const {
    isymbols = [],
    osymbols = [],
    acceptor,
    acceptorFile,
    labels,
    epsilon,
    ...options
  } = rest;
  const reading = { isymbols, osymbols, acceptor, acceptorFile, labels, epsilon };
  const decoding = { encoding, onWarning: warningPrinter() };
  await writeTo(outFile, ['-', ...files, ...isymbols, ...osymbols], async (sink) => {
    const product = combine(await readMachines(files, reading, decoding));
    for await (const { text: line } of text === undefined ? readLines('-', decoding) : [{ text }]) {
      const input = characters ? [...line.replace(/[ \t]/g, '')] : line;
      for (const piece of WRITERS[output](product.best(input, options))) await sink.write(piece);
    }
  });
}
