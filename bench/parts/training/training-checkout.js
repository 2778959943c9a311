/** `espalier train` with its default options, beside another built checkout's. */
import { Option } from 'commander';
import { testSet } from '../../harness/corpora.js';
import { timeParsing, train } from '../../harness/espalier.js';
import {
  megabytes,
  number,
  percentage,
  print,
  printTable,
  ratio,
  seconds,
} from '../../harness/markdown.js';
import { annotatedTreebank, checkoutsOf, modelOf, plainTreebanks, SMALL } from './checkouts.js';

export const title = 'Training beside another checkout';
export const options = [
  new Option('--checkout <dir>', 'training-checkout, user-models: another built checkout'),
  new Option('--checkout-small', `the same parts: train on only ${SMALL} trees`),
  new Option('--checkout-threads <n>', 'training-checkout: threads to train on').default('2'),
];

export async function run(bench) {
  const checkouts = checkoutsOf(bench);
  const threads = bench.checkoutThreads;
  const test = testSet(bench, 'masc/test');
  const rows = [];
  for (const trees of [annotatedTreebank(bench), ...plainTreebanks(bench)]) {
    let other;
    for (const checkout of checkouts) {
      const { name, command } = checkout;
      const model = modelOf(bench, checkout, trees);
      const usage = await train(trees.file, model, { command, threads });
      const { all } = await timeParsing(bench, test, { command, model, threads: null });
      const speeds = {
        cpuSpeed: other ? other.cpu / usage.cpu : null,
        wallSpeed: other ? other.wall / usage.wall : null,
      };
      rows.push({
        treebank: trees.treebank,
        trees: trees.size,
        checkout: name,
        ...usage,
        ...speeds,
        f1: all.f1,
      });
      other = usage;
    }
  }

  print(
    `Trees from the start of \`masc/train\`, with default options and \`--threads ${threads}\`.`,
    'Each checkout parses with its own model. Wall times need an idle machine.',
  );
  const columns = {
    Trees: (row) =>
      number(row.trees) + (row.treebank === 'annotated' ? ', with function tags' : ''),
    Checkout: (row) => row.checkout,
    'CPU time': (row) => seconds(row.cpu),
    'Speed by CPU time': (row) => ratio(row.cpuSpeed),
    'Wall time': (row) => seconds(row.wall),
    'Speed by wall time': (row) => ratio(row.wallSpeed),
    'Peak memory': (row) => megabytes(row.memory),
    'F1 on `masc/test`': (row) => percentage(row.f1),
  };
  printTable(rows, columns, { labels: 2 });
  return { threads: Number(threads), rows };
}
