/** The paper's Table 2: the accuracy of every way to choose a tree from one grammar's chart. */
import { evaluate, readTrees } from '../../../dist/index.js';
import { randomFrom } from '../../../dist/base/random.js';
import { readLines, testSet, writeLines } from '../../harness/corpora.js';
import { parse } from '../../harness/espalier.js';
import { number, percentage, print, printTable } from '../../harness/markdown.js';
import { cyclesFor, grammarAlone, USUAL_CYCLES } from '../../harness/models.js';
import { PAPER, TABLE_2 } from '../../peers/published.js';
import { score } from '../../harness/score.js';

export const title = 'Table 2: objectives';

const LONGEST = 40;
const CANDIDATES = 10;

const OBJECTIVES = {
  'Viterbi derivation': 'viterbi',
  'Precision (sampled)': 'rerank-precision',
  'Recall (sampled)': 'rerank-recall',
  'F1 (sampled)': 'rerank-f1',
  'Exact (sampled)': 'rerank-exact',
  'Exact (non-sampled)': 'rerank-likelihood',
  Variational: 'variational',
  'Max-rule-sum': 'max-rule-sum',
  'Max-rule-product': 'max-rule-product',
};

/** An exact match comes before any other tree, even where neither has a bracket to score. */
function nearest(candidates, gold) {
  const merits = candidates.map((brackets) => {
    const { f1, exactMatch } = evaluate(readTrees(gold), readTrees(brackets)).all;
    return f1 + exactMatch;
  });
  return candidates[merits.indexOf(Math.max(...merits))];
}

export async function run(bench) {
  const test = testSet(bench, 'masc/test', { longest: LONGEST });
  const cycles = cyclesFor(bench, USUAL_CYCLES);
  const model = await grammarAlone(bench, cycles);
  const parseWith = async (...flags) =>
    (await parse(bench, test.tokens, { model, flags: ['--preset', 'accurate', ...flags] })).output;

  const lists = readLines(await parseWith('--kbest', CANDIDATES, '--output', 'json')).map((line) =>
    JSON.parse(line).kbest.map(({ brackets }) => brackets),
  );
  const [gold, random] = [readLines(test.gold), randomFrom(1)];
  const choosers = {
    Random: (list) => list[Math.floor(random() * list.length)],
    'Exact/F1 (oracle)': (list, i) => nearest(list, gold[i]),
  };
  const rows = [];
  for (const [name, published] of Object.entries(TABLE_2)) {
    const objective = OBJECTIVES[name];
    const trees = objective
      ? await parseWith('--objective', objective)
      : writeLines(bench, 'chosen.mrg', lists.map(choosers[name]));
    rows.push({ name, objective, published, ...(await score(test, trees)).all });
  }

  print(
    `One grammar of ${cycles} cycles from \`masc/train\`, with no guide and \`--preset accurate\`, on the`,
    `${number(test.size)} sentences of up to ${LONGEST} words in \`masc/test\`. The rerankings choose among the ${CANDIDATES} best trees`,
    `of max-rule-product, by 500 samples. The published columns are Table 2 of ${PAPER}.`,
  );
  const paper = (column) => (row) => number(row.published[column], 1);
  printTable(
    rows,
    {
      Row: (row) => row.name,
      '`--objective`': (row) => (row.objective ? `\`${row.objective}\`` : null),
      P: (row) => percentage(row.precision),
      R: (row) => percentage(row.recall),
      F1: (row) => percentage(row.f1),
      Exact: (row) => percentage(row.exactMatch),
      'Published P': paper(0),
      'Published R': paper(1),
      'Published F1': paper(2),
      'Published exact': paper(3),
    },
    { labels: 2 },
  );
  return { sentences: test.size, rows };
}
