/** The optimal searches of the default factored model, which must agree on every score. */
import {
  lexicalizedModel,
  LONGEST,
  mean,
  MODELS,
  ofLength,
  parseAll,
  testSentences,
} from './lexicalized.js';
import { milliseconds, number, printTable, ratio } from '../../harness/markdown.js';

export const title = 'The factored model: optimal searches';

const SEARCHES = {
  '`astar`': {},
  '`astar` with hooks': { hooks: true },
  '`astar --heuristic cfg`': { heuristic: 'cfg' },
  '`hastar`': { search: 'hastar' },
  '`ucs`': { search: 'ucs' },
};
const NAMES = Object.keys(SEARCHES);
const GROUPS = [
  { words: [11, LONGEST], count: 400, names: NAMES.slice(0, 2) },
  { words: [7, 10], count: 100, names: NAMES },
];

export async function run(bench) {
  const model = await lexicalizedModel(bench, MODELS.factored);
  const all = testSentences(bench);
  const rows = GROUPS.flatMap(({ words, count, names }) => {
    const sentences = ofLength(all, ...words, count);
    const runs = names.map((name) =>
      parseAll(model, { ...SEARCHES[name], maxItems: 1e7 }, sentences),
    );
    return runs.map((parses, run) => {
      if (parses.some(({ score }, i) => score !== runs[0][i].score)) {
        throw new Error(`${names[run]} does not give the scores of ${names[0]}.`);
      }
      const [popped, cpu] = [mean(parses, 'popped'), mean(parses, 'cpu')];
      const excess = popped / mean(runs[0], 'popped');
      return { words, sentences: sentences.length, name: names[run], popped, excess, cpu };
    });
  });
  const columns = {
    Sentences: ({ sentences, words }) => `${sentences} of ${words.join(' to ')} words`,
    Search: ({ name }) => name,
    'Mean popped': ({ popped }) => number(popped),
    'Against `astar`': ({ excess }) => ratio(excess),
    'Time a sentence': ({ cpu }) => milliseconds(cpu),
  };
  printTable(rows, columns, { labels: 2 });
  return rows;
}
