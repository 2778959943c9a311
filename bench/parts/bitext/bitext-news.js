/** Longer pairs from another domain: how many get a parse within the default budget, and how soon. */
import { readLines, spread } from '../../harness/corpora.js';
import { milliseconds, number, printTable, seconds } from '../../harness/markdown.js';
import { bitextFile, bitextModel, lengthOf, meanOf, parseLine } from './sentence-pairs.js';

export const title = 'Bitext: news pairs';

const RANGES = [
  [1, 10],
  [11, 15],
  [16, 20],
];
const SAMPLE = 100;

export async function run(bench) {
  const model = await bitextModel(bench);
  const lines = readLines(bitextFile(bench, 'ntrex-en-es.tsv'));
  const rows = RANGES.map(([least, most]) => {
    console.error(`${least} to ${most} words`);
    const all = lines.filter((line) => lengthOf(line) >= least && lengthOf(line) <= most);
    const runs = spread(all, bench.quick ? 1 : SAMPLE).map((line) => parseLine(model, line));
    const times = runs.map(({ cpu }) => cpu).sort((a, b) => a - b);
    return {
      words: `${least} to ${most}`,
      pairs: all.length,
      tried: runs.length,
      parsed: runs.filter(({ cost }) => cost !== null).length,
      stopped: runs.filter(({ stopped }) => stopped).length,
      popped: meanOf(runs, 'popped'),
      median: times[times.length >> 1],
      mean: meanOf(runs, 'cpu'),
      slowest: times.at(-1),
    };
  });
  printTable(rows, {
    Words: ({ words }) => words,
    Pairs: ({ pairs }) => number(pairs),
    Parsed: ({ parsed, tried }) => `${parsed} of ${tried}`,
    'Over budget': ({ stopped }) => stopped,
    'Mean popped': ({ popped }) => number(popped),
    'Median time': ({ median }) => milliseconds(median),
    'Mean time': ({ mean }) => milliseconds(mean),
    Slowest: ({ slowest }) => seconds(slowest),
  });
  return { rows };
}
