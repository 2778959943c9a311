/** Table 4 of Petrov and Klein 2007: three languages, trained and parsed with one set of options. */
import { describeModel, loadModel } from '../../../dist/index.js';
import { BERKELEY } from '../../peers/berkeley.js';
import { testSet, trainingSet } from '../../harness/corpora.js';
import { scoreParsing, train } from '../../harness/espalier.js';
import { number, print, printTable, seconds } from '../../harness/markdown.js';
import { modelFile } from '../../harness/models.js';
import { BERKELEY_BASELINES, PAPER, TABLE_4 } from '../../peers/published.js';

export const title = 'Languages';

const TREEBANKS = { English: 'masc', German: 'german', Chinese: 'chinese' };

async function measureLanguage(bench, language, treebank) {
  const trees = trainingSet(bench, treebank);
  const model = modelFile(bench, trees, ['--dev']);
  const dev = testSet(bench, `${treebank}/dev`);
  const usage = await train(trees.file, model, { flags: ['--dev', dev.gold] });
  const { cycles, devF1 } = describeModel(await loadModel(model), { words: 0 }).training;
  const test = testSet(bench, `${treebank}/test`);
  const guided = await scoreParsing(bench, test, { model });
  const plain = await scoreParsing(bench, test, { model, flags: ['--no-guide'] });
  return [
    { language, parser: 'Espalier', cycles, devF1, ...usage, ...guided },
    { language, parser: 'Espalier, `--no-guide`', cycles, cpu: null, ...plain },
  ];
}

/** A row of others' figures, with null for those that they do not give. */
function quoted(language, parser, { upTo40, all, cycles = null, cpu = null }) {
  const scores = (given) => ({ precision: null, recall: null, f1: null, ...given });
  return { language, parser, cycles, cpu, upTo40: scores(upTo40), all: scores(all) };
}

export async function run(bench) {
  const measured = [];
  for (const [language, treebank] of Object.entries(TREEBANKS)) {
    measured.push(...(await measureLanguage(bench, language, treebank)));
  }
  const rows = Object.keys(TREEBANKS).flatMap((language) => [
    ...measured.filter((row) => row.language === language),
    quoted(language, `${BERKELEY}, recorded`, BERKELEY_BASELINES[language]),
    { ...quoted(language, 'Published, on another treebank', TABLE_4[language]), digits: 1 },
  ]);

  print(
    'Each model is from `espalier train --dev` with default options on `masc`, `german` or `chinese`,',
    'and is scored on its `test` set; `--no-guide` is the same model, parsing with its grammar alone.',
    "The Berkeley Parser's rows are the baselines recorded with the data, not measured in this run.",
    `The published rows are from Table 4 of ${PAPER}.`,
  );
  const columns = { Language: (row) => row.language, Parser: (row) => row.parser };
  for (const [sentences, name] of [
    ['upTo40', '≤ 40'],
    ['all', 'all'],
  ]) {
    for (const [field, measure] of Object.entries({ precision: 'LP', recall: 'LR', f1: 'F1' })) {
      columns[`${measure}, ${name}`] = (row) => number(row[sentences][field], row.digits ?? 2);
    }
  }
  columns.Cycles = (row) => row.cycles;
  columns['Training CPU time'] = (row) => seconds(row.cpu);
  printTable(rows, columns, { labels: 2 });
  return { rows: measured };
}
