/** What a list of trees costs beside one tree. */
import { readLines, testSet } from '../../harness/corpora.js';
import { parse } from '../../harness/espalier.js';
import { number, print, printTable, ratio, seconds } from '../../harness/markdown.js';
import { givenGrammar } from '../../peers/berkeley.js';

export const title = 'The cost of k-best lists';
export const usesBundled = true;

const K = 50;

export async function run(bench) {
  const test = testSet(bench, 'masc/test');
  const models = {
    '`berkeley/masc.gr`': givenGrammar(bench),
    'Bundled model': bench.model,
  };
  const rows = [];
  for (const [name, model] of Object.entries(models)) {
    const one = await parse(bench, test.tokens, { model });
    const many = await parse(bench, test.tokens, { model, flags: ['--kbest', K] });
    const trees = readLines(many.output).filter(Boolean).length;
    rows.push({ name, one: one.cpu, many: many.cpu, trees });
  }
  print(`The ${number(test.size)} sentences of \`masc/test\`. Times include loading the model.`);
  printTable(rows, {
    Model: (row) => row.name,
    'One tree': (row) => seconds(row.one),
    [`\`--kbest ${K}\``]: (row) => seconds(row.many),
    Ratio: (row) => ratio(row.many / row.one),
    'Trees written': (row) => number(row.trees),
  });
  return { rows };
}
