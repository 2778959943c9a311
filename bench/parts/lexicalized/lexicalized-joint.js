/** Haghighi, DeNero and Klein 2007, section 4.2: the joint model against the factored one. */
import {
  lexicalizedModel,
  LONGEST,
  MODELS,
  ofLength,
  parseAll,
  scoresOf,
  testSentences,
} from './lexicalized.js';
import { number, percentage, print, printTable } from '../../harness/markdown.js';

export const title = 'The joint model: accuracy';

const SENTENCES = 400;
const TRIALS = [
  { name: 'factored, `pa` and `basic`', flags: MODELS.learned, published: 82.2 },
  { name: 'joint, `pa`', flags: MODELS.joint, published: 83.8 },
];

export async function run(bench) {
  const sentences = ofLength(testSentences(bench), 1, LONGEST, SENTENCES);
  const rows = [];
  for (const trial of TRIALS) {
    const model = await lexicalizedModel(bench, trial.flags);
    rows.push({ ...trial, ...scoresOf(parseAll(model, {}, sentences)) });
  }
  print(`${sentences.length} sentences.`);
  printTable(rows, {
    Model: ({ name }) => name,
    F1: ({ f1 }) => percentage(f1),
    'Published F1': ({ published }) => number(published, 1),
    'Heads right': ({ dependencies }) => percentage(dependencies),
    'Sentences a second': ({ speed }) => number(speed),
    Fallbacks: ({ fallbacks }) => number(fallbacks),
  });
  return rows;
}
