/** `espalier fst compose` and `espalier fst intersect`: the best output of several transducers. */
import { Option, type Command } from 'commander';
import { KBEST, SEARCHES } from '../../transducer/fst.js';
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

interface FileFlags {
  isymbols?: string[];
  osymbols?: string[];
  acceptor?: boolean;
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

const WRITERS = {
  text({ output, cost, kbest }: Transduction): string {
    const lines = (kbest ?? [{ output, cost }]).map((path) => `${path.output}\t${path.cost}\n`);
    return output === null ? 'no path\n' : lines.join('');
  },
  json: (result: Transduction) => `${JSON.stringify(result)}\n`,
};

function tables(flag: string, side: string): Option {
  return new Option(
    `${flag} <file>`,
    `a table of ${side} symbols: once for all machines, or once for each`,
  ).argParser((file, earlier: string[] = []) => [...earlier, file]);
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
      .option('--acceptor', 'each arc has one label')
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

async function readMachines(
  sources: string[],
  flags: FileFlags,
  decoding: DecodeOptions,
): Promise<Transducer[]> {
  const { isymbols, osymbols, ...reading } = flags;
  const inputs = await readTables(isymbols, sources.length, decoding);
  const outputs = await readTables(osymbols, sources.length, decoding);
  const machines: Transducer[] = [];
  for (const [m, source] of sources.entries()) {
    const { text, file } = await readWhole(source, decoding);
    const symbols = {
      inputSymbols: inputs[m] ?? inputs[0],
      outputSymbols: outputs[m] ?? outputs[0],
    };
    machines.push(readFst(text, { ...reading, ...symbols, file, onWarning: decoding.onWarning }));
  }
  return machines;
}

async function run(combine: typeof compose, files: string[], flags: FstFlags): Promise<void> {
  const { text, characters, output, outFile, encoding, ...rest } = flags;
  const { isymbols = [], osymbols = [], acceptor, epsilon, ...options } = rest;
  const decoding = { encoding, onWarning: (message: string): void => console.error(message) };
  await writeTo(outFile, ['-', ...files, ...isymbols, ...osymbols], async (sink) => {
    const product = combine(
      await readMachines(files, { isymbols, osymbols, acceptor, epsilon }, decoding),
    );
    for await (const { text: line } of text === undefined ? readLines('-', decoding) : [{ text }]) {
      const input = characters ? [...line.replace(/[ \t]/g, '')] : line;
      await sink.write(WRITERS[output](product.best(input, options)));
    }
  });
}
