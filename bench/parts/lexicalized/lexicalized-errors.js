/** Haghighi, DeNero and Klein 2007, section 4.2: how often a learned heuristic misses the optimum. */
import { Option } from 'commander';
import {
  lexicalizedModel,
  LONGEST,
  mean,
  MODELS,
  ofLength,
  optimalParses,
  parseAll,
  searchErrors,
  testSentences,
} from './lexicalized.js';
import { milliseconds, number, print, printTable } from '../../harness/markdown.js';

export const title = 'Learned heuristics: search errors';

export const options = [
  new Option('--all-errors', 'lexicalized-errors: take every sentence, and not samples'),
];

/** Each takes those of its group's sentences that have at most `longest` words. */
const DEFAULT = { name: 'default', options: {}, longest: LONGEST };
const whole = (longest) => ({
  name: '`--threshold Infinity`',
  options: { threshold: Infinity },
  longest,
});
const COUPLED = {
  name: 'the same, with the coupling',
  options: { threshold: Infinity, coupled: true },
  longest: 10,
};

const GROUPS = [
  {
    type: 'factored',
    flags: MODELS.learned,
    words: [1, LONGEST],
    count: 300,
    searches: [DEFAULT, whole(15)],
  },
  {
    type: 'joint',
    flags: MODELS.joint,
    words: [1, 15],
    count: Infinity,
    searches: [DEFAULT, whole(10), COUPLED],
  },
  { type: 'joint', flags: MODELS.joint, words: [16, LONGEST], count: 200, searches: [DEFAULT] },
];

export async function run(bench) {
  const all = testSentences(bench);
  const rows = [];
  for (const { type, flags, words, count, searches } of GROUPS) {
    const model = await lexicalizedModel(bench, flags);
    const optimal = optimalParses(
      model,
      ofLength(all, ...words, bench.allErrors ? Infinity : count),
    );
    for (const search of searches) {
      const longest = Math.min(search.longest, words[1]);
      const best = ofLength(optimal, 1, longest, Infinity);
      const parses = parseAll(model, { heuristic: 'learned', ...search.options }, best);
      const errors = searchErrors(parses, best);
      const times = { cpu: mean(parses, 'cpu'), exact: mean(best, 'cpu') };
      const range = [words[0], longest];
      rows.push({ type, search: search.name, range, sentences: best.length, errors, ...times });
      console.error(`${type}, ${search.name}: ${errors.length} errors in ${best.length} sentences`);
    }
  }
  const percent = (share, digits = 1) => number(100 * share, digits, '%');
  const columns = {
    Model: ({ type }) => type,
    Search: ({ search }) => search,
    Words: ({ range }) => range.join(' to '),
    Sentences: ({ sentences }) => number(sentences),
    'Search errors': ({ errors, sentences }) =>
      `${errors.length} (${percent(errors.length / sentences)})`,
    'Worst excess cost': ({ errors }) =>
      errors.length > 0 ? percent(Math.max(...errors), 2) : null,
    'Time a sentence': ({ cpu }) => milliseconds(cpu),
    'Time of `exact`': ({ exact }) => milliseconds(exact),
  };
  print('An error is a parse that costs more than the true optimum, which `--search exact` finds.');
  printTable(rows, columns, { labels: 3 });
  print(
    'Published: errors in under 1% of sentences for the factored model, none over 0.1% in cost;',
    'no errors up to 15 words for the joint one.',
  );
  return rows;
}
