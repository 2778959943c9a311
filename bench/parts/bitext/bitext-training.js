/** Bitext models from few pairs and from many: time, alignment error rate, and held-out coverage. */
import {
  megabytes,
  milliseconds,
  number,
  percentage,
  print,
  printTable,
  seconds,
} from '../../harness/markdown.js';
import {
  bitextModel,
  coverageOf,
  lengthOf,
  meanOf,
  PAPER_PAIRS,
  parseLine,
  tatoeba,
  trainModel,
} from './sentence-pairs.js';

export const title = 'Bitext: training and coverage';

const MODELS = [
  [300, 'two-stage'],
  [3000, 'two-stage'],
  [PAPER_PAIRS, 'two-stage'],
  [PAPER_PAIRS, 'lexicalized'],
];
const LONGEST = 10;

export async function run(bench) {
  const { test } = await tatoeba(bench);
  const lines = test.filter((line) => lengthOf(line) <= LONGEST).slice(0, bench.quick ? 10 : 1000);
  const rows = [];
  for (const [size, type] of bench.quick ? MODELS.slice(-2) : MODELS) {
    const usage = await trainModel(bench, size, type);
    const model = await bitextModel(bench, size, type);
    const runs = lines.map((line) => parseLine(model, line));
    rows.push({
      size,
      type,
      ...usage,
      ...model.training,
      coverage: coverageOf(runs),
      each: meanOf(runs, 'cpu'),
    });
  }
  print(
    `The last two columns are for ${number(lines.length)} held-out pairs of up to ${LONGEST} words.`,
  );
  const model = { Model: ({ type }) => `\`${type}\``, Pairs: ({ size }) => number(size) };
  const columns = {
    ...model,
    Training: ({ cpu }) => seconds(cpu),
    Memory: ({ memory }) => megabytes(memory),
    Rules: ({ treeRules }) => number(treeRules),
    'Cost in the projections': ({ tightness }) => `${percentage(100 * tightness)}%`,
    Parsed: ({ coverage }) => `${percentage(coverage)}%`,
    'Time a pair': ({ each }) => milliseconds(each),
  };
  printTable(rows, columns);
  const errorRate = (scores) => (scores ? `${percentage(scores.errorRate)}%` : null);
  print('Alignment error rates. The last two are on the short gold pairs that get a parse.');
  printTable(rows, {
    ...model,
    'Aligner, all gold pairs': ({ alignment }) => errorRate(alignment),
    'Short pairs parsed': ({ parses }) => (parses ? `${parses.parsed} of ${parses.pairs}` : 0),
    Aligner: ({ parses }) => errorRate(parses?.aligner),
    Parses: ({ parses }) => errorRate(parses?.alignment),
  });
  return { rows };
}
