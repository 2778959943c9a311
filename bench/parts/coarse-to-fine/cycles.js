/** Figure 4 of Petrov and Klein 2007: F1 by cycle, in the training domain and out of it. */
import { ENGLISH_TESTS, testSet } from '../../harness/corpora.js';
import { scoreParsing } from '../../harness/espalier.js';
import { percentage, print, printTable } from '../../harness/markdown.js';
import { cyclesFor, grammarAlone } from '../../harness/models.js';
import { PAPER } from '../../peers/published.js';

export const title = 'Accuracy by cycle';

const MOST_CYCLES = 6;

const domainOf = (name) => (name === 'masc/test' ? 'in domain' : 'out of domain');

export async function run(bench) {
  const tests = ENGLISH_TESTS.map((name) => testSet(bench, name));
  const rows = [];
  for (let cycles = 0; cycles <= cyclesFor(bench, MOST_CYCLES); cycles++) {
    const model = await grammarAlone(bench, cycles);
    const f1 = {};
    for (const test of tests) f1[test.name] = (await scoreParsing(bench, test, { model })).all.f1;
    rows.push({ cycles, f1 });
  }

  print(
    'F1 of one grammar from `masc/train`, with no guide. `NML` brackets are ignored on `forum/test`.',
    `In Figure 4 of ${PAPER}, F1 on the Brown corpus falls after the fifth cycle,`,
    'while on the Wall Street Journal, the training domain, it still rises.',
  );
  const columns = { Cycles: (row) => row.cycles };
  for (const name of ENGLISH_TESTS) {
    columns[`\`${name}\`, ${domainOf(name)}`] = (row) => percentage(row.f1[name]);
  }
  printTable(rows, columns);
  if (bench.plot) {
    const { plotCycles } = await import('../../harness/accuracy-plots.js');
    const points = rows.flatMap(({ cycles, f1 }) =>
      ENGLISH_TESTS.map((name) => ({ series: `${name}, ${domainOf(name)}`, cycles, f1: f1[name] })),
    );
    plotCycles(bench, points);
  }
  return { rows };
}
