/** `espalier fst compose` and `espalier fst intersect`: the best output of several transducers. */
import { Option, type Command } from 'commander';
import { STANDARD_INPUT } from '../../../base/errors.js';
import { compose, intersect, type BestOptions } from '../../../fst.js';
import { readLines } from '../../../node/corpus/read-lines.js';
import { DEFAULT_MEGABYTES } from '../../../search/budget.js';
import { KBEST, SEARCHES } from '../../../transducer/lazy-product.js';
import { LABEL_KINDS } from '../../../transducer/read/tape.js';
import { choice, count } from '../../flags/common.js';
import { addBudgetFlags } from '../../flags/search.js';
import { say, warningPrinter } from '../../messages.js';
import { writeTo } from '../../output.js';
import { readMachines, type FileFlags } from './read-machines.js';
import { unknownSymbolsMessage } from './unknown-symbols.js';
import { WRITERS } from './writers.js';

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
      .argument(
        '<fst...>',
        "OpenFst's binary vector files, or its text format with <eps> for epsilon",
      )
      .option(
        '--text <symbols>',
        'the input, split at spaces (default: each line of standard input)',
      )
      .option('--characters', 'make each character of the input a symbol')
      .addOption(count('--kbest <k>', 'list this many distinct outputs, best first', KBEST))
      .option('--arcs', "list each machine's arcs on the best path")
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
          "A* with our bound, the paper's, none, or the paper's and the length that remains",
          SEARCHES,
        ).default('chained'),
      )
      .option('--encoding <name>', 'the encoding of the files (default: detected)')
      .action((files: string[], flags: FstFlags) => run(combine, files, flags));
    addBudgetFlags(command, { seconds: 'none', megabytes: DEFAULT_MEGABYTES });
  }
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
    const machines = await readMachines(files, reading, decoding);
    const product = combine(machines);
    const readers = combine === compose ? machines.slice(0, 1) : machines;
    let line = 0;
    for await (const given of text === undefined ? readLines('-', decoding) : [{ text }]) {
      line++;
      const input = characters ? [...given.text.replace(/[ \t]/g, '')] : given.text;
      const result = product.best(input, options);
      if (result.unknownSymbols) {
        const place = text === undefined ? `${STANDARD_INPUT}:${line}: ` : '';
        say(place + unknownSymbolsMessage(result.unknownSymbols, readers));
      }
      for (const piece of WRITERS[output](result)) await sink.write(piece);
    }
  });
}
