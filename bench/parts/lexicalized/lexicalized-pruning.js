/** Figure 9 of Pauls and Klein 2009: pruning by the PCFG's max-marginals, against A*. */
import {
  lexicalizedModel,
  LONGEST,
  mean,
  MODELS,
  ofLength,
  parseAll,
  plotLines,
  searchErrors,
  testSentences,
} from './lexicalized.js';
import { milliseconds, number, print, printTable } from '../../harness/markdown.js';

export const title = 'The factored model: pruning against A*';

const SENTENCES = 200;
const THRESHOLDS = [10, 8, 6, 4, 2, 1];

function plot(bench, [optimal, ...pruned]) {
  const line = (series, rows) =>
    rows.map(({ errors, pushed }) => ({ panel: '', series, x: 100 * errors, y: pushed }));
  const level = [optimal, pruned.at(-1)].map(({ errors }) => ({ ...optimal, errors }));
  const points = [...line('agenda-ctf', pruned), ...line('astar', level)];
  const axes = { x: 'Sentences with a search error (%)', y: 'Edges pushed' };
  plotLines(bench, 'lexicalized-pruning.svg', points, axes);
}

export async function run(bench) {
  const model = await lexicalizedModel(bench, MODELS.factored);
  const sentences = ofLength(testSentences(bench), 1, LONGEST, SENTENCES);
  const searches = [{}, ...THRESHOLDS.map((threshold) => ({ search: 'agenda-ctf', threshold }))];
  const runs = searches.map((options) => parseAll(model, options, sentences));
  const rows = runs.map((parses, i) => ({
    threshold: searches[i].threshold,
    errors: searchErrors(parses, runs[0]).length / sentences.length,
    pushed: mean(parses, 'pushed'),
    cpu: mean(parses, 'cpu'),
  }));
  print(`${sentences.length} sentences. Published: A* is faster than pruning at every threshold.`);
  printTable(rows, {
    Search: ({ threshold }) => (threshold ? `\`agenda-ctf --threshold ${threshold}\`` : '`astar`'),
    'Search errors': ({ errors }) => number(100 * errors, 1, '%'),
    'Mean pushed': ({ pushed }) => number(pushed),
    'Time a sentence': ({ cpu }) => milliseconds(cpu),
  });
  if (bench.plot) plot(bench, rows);
  return rows;
}
