/** `espalier bitext`: align words, train a synchronous grammar, and parse pairs with it. */
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Command } from 'commander';
import { DEFAULT_ITEMS, HEURISTIC_NAMES, withoutParse } from '../../bitext/api/model.js';
import { GOLD_LIMITS } from '../../bitext/api/score-parses.js';
import { MODEL_TYPES } from '../../bitext/grammar.js';
import { THREADS } from '../../base/check-options.js';
import {
  alignWords,
  loadBitextModel,
  readPairs,
  saveBitextModel,
  trainBitext,
} from '../../bitext.js';
import type {
  AlignmentScores,
  BitextModel,
  BitextParseOptions,
  BitextParse,
  Link,
  Pair,
  PairOptions,
  TrainingFacts,
} from '../../bitext.js';
import type { BitextModelType } from '../../bitext/grammar.js';
import { EspalierError } from '../../base/errors.js';
import { toPretty } from '../../formats/write-brackets.js';
import { sourceName } from '../../node/io/file-error.js';
import { readGoldPairs, streamPairs, type PairLine } from '../../bitext/node/read-pairs.js';
import { withClaim } from '../../node/io/write-file.js';
import { DEFAULT_MEGABYTES, describeStop } from '../../search/budget.js';
import { choice, count, protectInputs } from '../flags/common.js';
import { standardOutput, writeTo } from '../output.js';
import { duration, ProgressDisplay } from '../progress.js';
import { addBudgetFlags } from '../flags/search.js';
import { say, warningPrinter } from '../messages.js';

interface CorpusFlags extends PairOptions {
  gold?: string;
}

interface TrainFlags extends CorpusFlags {
  outFile: string;
  type: BitextModelType;
  parser?: string;
  threads?: number;
}

interface ParseFlags extends BitextParseOptions, Pick<PairOptions, 'input' | 'encoding'> {
  model: string;
  output?: keyof typeof WRITERS;
  outFile?: string;
}

const onWarning = warningPrinter();
const pharaoh = (links: Link[]): string => links.map((link) => link.join('-')).join(' ');

const WRITERS = {
  brackets: ({ source, target, alignment, cost }: BitextParse): string =>
    cost === null ? '' : [source.brackets, target.brackets, pharaoh(alignment)].join('\t'),
  pretty: ({ source, target, alignment, cost }: BitextParse): string => {
    if (!source.tree || !target.tree) return 'no parse\n';
    const linked = alignment.map(([i, k]) => `${i}-${k} ${source.words[i]}/${target.words[k]}`);
    return [
      toPretty(source.tree),
      toPretty(target.tree),
      linked.join('  '),
      `cost ${cost!.toFixed(2)}\n`,
    ].join('\n');
  },
  json: (parse: BitextParse): string => JSON.stringify(parse),
};

export function register(program: Command): void {
  const bitext = program
    .command('bitext')
    .description('parse and align sentences together with their translations');
  const reader = (name: string, description: string): Command =>
    bitext
      .command(name)
      .description(description)
      .argument(
        '[pairs]',
        'English, a tab, the translation: a pair a line; or CSV (default: standard input)',
      )
      .addOption(
        choice('--input <format>', 'raw text, or words between spaces', ['text', 'tokens']).default(
          'text',
        ),
      )
      .option('--encoding <name>', 'the encoding of the input (default: detected)');
  const learner = (name: string, description: string): Command =>
    reader(name, description)
      .option('--gold <file>', 'pairs with links in a third column, to measure alignments on')
      .option('--skip-bad', 'pass over malformed lines, with a warning for each');

  learner('train', 'learn a synchronous grammar from sentence pairs')
    .requiredOption('-o, --out-file <model>', 'the model file to write')
    .addOption(
      choice('--type <type>', 'rules over tags, or with the words in them', MODEL_TYPES).default(
        'two-stage',
      ),
    )
    .option('--alignments <file>', 'your own links, such as 0-0 1-2, a line for each pair')
    .option('--parser <model>', 'the model for the first column (default: the bundled English one)')
    .addOption(count('--threads <n>', 'threads to parse on (default: every core)', THREADS))
    .action(train);
  const parser = reader('parse', 'write the two trees and the word alignment of each pair')
    .requiredOption('-m, --model <file>', 'a model from bitext train')
    .addOption(
      choice('--heuristic <name>', 'all find the same cost', HEURISTIC_NAMES).default('both'),
    )
    .addOption(
      choice(
        '--output <format>',
        'by default pretty on a terminal, else brackets',
        Object.keys(WRITERS),
      ),
    )
    .option('-o, --out-file <file>', 'write to this file, not to standard output')
    .action(parse);
  addBudgetFlags(parser, {
    seconds: 'none',
    megabytes: DEFAULT_MEGABYTES,
    items: `${DEFAULT_ITEMS} with the heuristic both`,
  });
  learner('align', 'write the words of each pair and their links, in three columns').action(align);
}

async function readCorpus(
  file: string,
  flags: CorpusFlags,
): Promise<{ pairs: Pair[]; gold?: Pair[] }> {
  const { input, alignments, skipBad, encoding } = flags;
  const gold =
    flags.gold === undefined ? undefined : await readGoldPairs(flags.gold, { encoding, onWarning });
  return {
    gold,
    pairs: await readPairs(file, { input, alignments, skipBad, encoding, onWarning }),
  };
}

function scoreText({ errorRate, precision, recall }: AlignmentScores): string {
  return `${errorRate.toFixed(2)}% (precision ${precision.toFixed(2)}%, recall ${recall.toFixed(2)}%)`;
}

const scoreLine = (scores: AlignmentScores): string => `Alignment error rate ${scoreText(scores)}.`;

function parseScoreLine({ parses }: TrainingFacts): string {
  const short = `of up to ${GOLD_LIMITS.words} words`;
  if (!parses) return `The parses have no error rate, since no gold pair ${short} gets a parse.`;
  return (
    `The parses' alignment error rate is ${scoreText(parses.alignment)}, against the aligner's ` +
    `${parses.aligner.errorRate.toFixed(2)}%, on the gold pairs ${short} that get a parse: ` +
    `${parses.parsed} of ${parses.pairs}.`
  );
}

async function train(file = '-', flags: TrainFlags): Promise<void> {
  protectInputs(flags.outFile, [file, flags.alignments, flags.gold, flags.parser]);
  await withClaim([flags.outFile], () => trainAndSave(file, flags));
}

async function trainAndSave(file: string, flags: TrainFlags): Promise<void> {
  const { outFile, type, parser, threads } = flags;
  const started = performance.now();
  const { pairs, gold } = await readCorpus(file, flags);
  const display = new ProgressDisplay(process.stderr);
  const model = await trainBitext(pairs, {
    ...{ gold, type, parser, threads },
    onWarning: (message) => display.log(message),
    onProgress: (progress) => display.update(progress),
  })
    .catch((error: unknown) => {
      throw error instanceof EspalierError && !error.place.file
        ? error.at({ file: sourceName(file) })
        : error;
    })
    .finally(() => display.clear());
  await saveBitextModel(model, outFile);

  const facts = model.training;
  if (facts.alignment) {
    display.log(scoreLine(facts.alignment));
    display.log(parseScoreLine(facts));
  }
  display.log(
    `${facts.treeRules} rules from ${facts.pairs} pairs; ${facts.unbinarizable} have no binary form. ` +
      `The two projections hold ${(100 * facts.tightness).toFixed(2)}% of the rules' costs.`,
  );
  display.log(`Wrote ${outFile} in ${duration(performance.now() - started)}.`);
}

async function align(file = '-', flags: CorpusFlags): Promise<void> {
  const corpus = await readCorpus(file, flags);
  const { pairs, scores } = alignWords(corpus.pairs, { gold: corpus.gold, onWarning });
  for (const { source, target, alignment } of pairs) {
    await standardOutput.write(`${source.join(' ')}\t${target.join(' ')}\t${pharaoh(alignment)}\n`);
  }
  if (scores) say(scoreLine(scores));
}

async function parse(file = '-', flags: ParseFlags): Promise<void> {
  const { model: modelFile, input, encoding, output, outFile = '-', ...options } = flags;
  const write =
    WRITERS[output ?? (outFile === '-' && process.stdout.isTTY ? 'pretty' : 'brackets')];
  await writeTo(outFile, [file, modelFile], async (sink) => {
    const model = await loadBitextModel(modelFile);
    for await (const line of streamPairs(file, { input, encoding, onWarning })) {
      await sink.write(write(recordOf(model, line, options)) + '\n');
      // News of a closed pipe arrives only between turns of the event loop.
      await nextTurn();
    }
  });
}

/** Undefined for a blank line, which is no pair. */
function causeOfNoParse({ source, target }: BitextParse): string | undefined {
  if (source.words.length === 0)
    return target.words.length > 0 ? 'its first side is empty' : undefined;
  if (target.words.length === 0) return 'its translation is empty';
  return "the model's rules do not derive it; training on more pairs may help";
}

/** A line that fails is reported and still gets its record, so that lines stay aligned. */
function recordOf(
  model: BitextModel,
  { pair, place }: PairLine,
  options: BitextParseOptions,
): BitextParse & { error?: string } {
  let record = withoutParse();
  try {
    if (pair instanceof EspalierError) throw pair;
    record = model.parse(pair, options);
    if (record.stopped) {
      const reason = `${describeStop(record.stopped)}; see --help for the limits`;
      throw new EspalierError('over-budget', reason);
    }
    const cause = record.cost === null && causeOfNoParse(record);
    if (cause) say(`${place.file}:${place.line}: this pair has no parse: ${cause}`);
    return record;
  } catch (error) {
    if (!(error instanceof EspalierError)) throw error;
    const { message } = error.at(place);
    say(message);
    process.exitCode = 1;
    return { ...record, error: message };
  }
}
