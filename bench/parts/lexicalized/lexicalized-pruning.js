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
  const level = [optimal, pruned.at(-1)].map(({ errors }) => ({ ...optimal, errors }));
  const panels = { pushed: 'after the upper bound', unbounded: 'without it' };
  const points = Object.entries(panels).flatMap(([field, panel]) =>
    Object.entries({ 'agenda-ctf': pruned, astar: level }).flatMap(([series, rows]) =>
      rows.map((row) => ({ panel, series, x: 100 * row.errors, y: row[field] })),
    ),
  );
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
    unbounded: mean(parseAll(model, { ...searches[i], bounded: false }, sentences), 'pushed'),
    cpu: mean(parses, 'cpu'),
  }));
  print(
    `${sentences.length} sentences. Every search here drops the edges that cannot beat the PCFG's best tree,`,
    "and counts its pushes after that. The paper's have no such bound.",
    'Published: A* is faster than pruning at every threshold.',
  );
  printTable(rows, {
    Search: ({ threshold }) => (threshold ? `\`agenda-ctf --threshold ${threshold}\`` : '`astar`'),
    'Search errors': ({ errors }) => number(100 * errors, 1, '%'),
    'Mean pushed': ({ pushed }) => number(pushed),
    'Without the bound': ({ unbounded }) => number(unbounded),
    'Time a sentence': ({ cpu }) => milliseconds(cpu),
  });
  if (bench.plot) plot(bench, rows);
  return rows;
}
