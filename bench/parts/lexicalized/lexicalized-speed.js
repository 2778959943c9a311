/** Both types of model as a user runs them, beside the Berkeley Parser on the same sentences. */
import { BERKELEY, givenGrammar, timeBerkeley } from '../../peers/berkeley.js';
import { timeParsing } from '../../harness/espalier.js';
import { LONGEST, MODELS, shortTest } from './lexicalized.js';
import { megabytes, number, percentage, print, printTable, ratio } from '../../harness/markdown.js';
import { mascModel } from '../../harness/models.js';

export const title = 'Lexicalized models: accuracy and speed';

/** As recorded in the README that comes with the data. */
const STANFORD = { f1: 80.6, speed: 2.2 };

export async function run(bench) {
  const test = shortTest(bench);
  const ours = [];
  for (const flags of [MODELS.factored, MODELS.joint]) {
    const model = await mascModel(bench, flags);
    const parser = `Espalier, \`${flags.join(' ')}\``;
    ours.push({ parser, ...(await timeParsing(bench, test, { model })) });
  }
  const peer = bench.berkeley && (await timeBerkeley(bench, test, givenGrammar(bench)));
  const rows = [...ours, ...(peer ? [{ parser: `${BERKELEY}, 5 cycles`, ...peer }] : [])];
  print(
    `The ${number(test.size)} sentences of up to ${LONGEST} words in \`masc/test\`. On another machine,`,
    `Stanford's factored parser scored ${percentage(STANFORD.f1)} at ${STANFORD.speed} sentences a second.`,
  );
  printTable(rows, {
    Parser: ({ parser }) => parser,
    F1: ({ all }) => percentage(all.f1),
    'Sentences a second': ({ cpu }) => number(test.size / cpu, 1),
    "Against Berkeley's": ({ cpu }) => ratio(peer ? peer.cpu / cpu : null),
    'Peak memory': ({ memory }) => megabytes(memory),
  });
  return rows;
}
