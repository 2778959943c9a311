/** `espalier align`: FASTA in, the optimal multiple alignment out. */
import { Option, type Command } from 'commander';
import {
  readFasta,
  readMatrix,
  toClustal,
  toFasta,
  type Matrix,
  type MatrixName,
} from '../../align.js';
import {
  align,
  GAP_COST,
  MATRIX_NAMES,
  MOST_SEARCHED,
  SEARCHES,
  type Alignment,
  type AlignOptions,
} from '../../alignment/align.js';
import { EspalierError } from '../../base/errors.js';
import type { DecodeOptions } from '../../node/io/decode.js';
import { readWhole } from '../../node/io/read-whole.js';
import { choice } from '../flags/common.js';
import { writeTo } from '../output.js';
import { addBudgetFlags, amount } from '../flags/search.js';
import { say, warningPrinter } from '../messages.js';

/** The most sequences of the greatest length, with room for gaps. A genome is refused unread. */
const MOST_CHARACTERS = 50_000_000;

const WRITERS = {
  fasta: toFasta,
  clustal: toClustal,
  json: (alignment: Alignment) => `${JSON.stringify(alignment)}\n`,
};

const WHY_UNPROVEN: Record<NonNullable<Alignment['stopped']>, string> = {
  time: 'the search ran past --max-seconds',
  memory: 'the search ran past --max-megabytes',
  items: 'the search ran past --max-items',
  aborted: 'the search was aborted',
  sequences: `the search takes at most ${MOST_SEARCHED} sequences`,
};

interface AlignFlags extends Omit<AlignOptions, 'matrix'> {
  matrix?: string;
  costs?: string;
  output: keyof typeof WRITERS;
  outFile?: string;
  encoding?: string;
}

export function register(program: Command): void {
  const command = program
    .command('align')
    .description('find the optimal sum-of-pairs alignment of protein or DNA sequences')
    .argument('[fasta]', 'the sequences (default: standard input)')
    .option(
      '--matrix <name|file>',
      `scores: ${MATRIX_NAMES.join(', ')} or a file (default: blosum62, or dna for nucleotides)`,
    )
    .addOption(new Option('--costs <file>', 'a matrix in which less is better').conflicts('matrix'))
    .addOption(
      amount(
        '--gap <n>',
        'the cost of a residue against a gap (default: suits the matrix)',
        GAP_COST,
      ),
    )
    .addOption(amount('--gap-gap <n>', 'the cost of a gap against a gap (default: 0)', GAP_COST))
    .addOption(choice('--output <format>', 'what to write', Object.keys(WRITERS)).default('fasta'))
    .option('-o, --out-file <file>', 'write to this file, not to standard output')
    .addOption(
      choice(
        '--search <name>',
        'A* bounded by triples, by pairs as in the paper, or not at all',
        SEARCHES,
      ).default('triples'),
    )
    .option('--encoding <name>', 'the encoding of the files (default: detected)')
    .action(run);
  addBudgetFlags(command, { seconds: '60', megabytes: 2048 });
}

async function matrixOf(
  { matrix, costs }: Pick<AlignFlags, 'matrix' | 'costs'>,
  decoding: DecodeOptions,
): Promise<Matrix | MatrixName | undefined> {
  const builtIn = MATRIX_NAMES.find((name) => name === matrix?.toLowerCase());
  const source = costs ?? matrix;
  if (builtIn || source === undefined) return builtIn;
  const { text, file } = await readWhole(source, decoding, MOST_CHARACTERS).catch(
    (error: EspalierError) => {
      if (costs) throw error;
      const reason = `${error.reason}; the built-in matrices are ${MATRIX_NAMES.join(', ')}`;
      throw new EspalierError(error.code, reason, error.place);
    },
  );
  return readMatrix(text, { kind: costs ? 'costs' : 'scores', file });
}

function summary({ cost, score, lowerBound, stopped }: Alignment): string {
  const value = score === undefined ? `Cost ${cost}` : `Score ${score}`;
  if (!stopped) return `${value}, proven optimal.`;
  const bound =
    score === undefined ? `costs less than ${lowerBound}` : `scores more than ${-lowerBound}`;
  return `${value}, unproven: ${WHY_UNPROVEN[stopped]}. No alignment ${bound}.`;
}

async function run(source = '-', flags: AlignFlags): Promise<void> {
  const { output, outFile, encoding, matrix, costs, ...options } = flags;
  const decoding = { encoding, onWarning: warningPrinter() };
  await writeTo(outFile, [source, matrix, costs], async (sink) => {
    const scoring = await matrixOf({ matrix, costs }, decoding);
    const { text, file } = await readWhole(source, decoding, MOST_CHARACTERS);
    const alignment = align(readFasta(text, { file }), { ...options, matrix: scoring });
    await sink.write(WRITERS[output](alignment));
    if (output !== 'json' || !alignment.proven) say(summary(alignment));
  });
}
