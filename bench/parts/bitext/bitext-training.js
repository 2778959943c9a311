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

const SIZES = [300, 3000, PAPER_PAIRS];
const LONGEST = 10;

export async function run(bench) {
  const { test } = await tatoeba(bench);
  const lines = test.filter((line) => lengthOf(line) <= LONGEST).slice(0, bench.quick ? 10 : 2000);
  const rows = [];
  for (const size of bench.quick ? SIZES.slice(0, 1) : SIZES) {
    const usage = await trainModel(bench, size);
    const model = await bitextModel(bench, size);
    const runs = lines.map((line) => parseLine(model, line));
    rows.push({
      size,
      ...usage,
      ...model.training,
      coverage: coverageOf(runs),
      each: meanOf(runs, 'cpu'),
    });
  }
  print(
    `The last two columns are for ${number(lines.length)} held-out pairs of up to ${LONGEST} words.`,
  );
  const columns = {
    Pairs: ({ size }) => number(size),
    Training: ({ cpu }) => seconds(cpu),
    Memory: ({ memory }) => megabytes(memory),
    'Alignment error rate': ({ alignment }) => `${percentage(alignment.errorRate)}%`,
    Rules: ({ treeRules }) => number(treeRules),
    'Cost in the projections': ({ tightness }) => `${percentage(100 * tightness)}%`,
    Parsed: ({ coverage }) => `${percentage(coverage)}%`,
    'Time a pair': ({ each }) => milliseconds(each),
  };
  printTable(rows, columns, { labels: 0 });
  return { rows };
}
