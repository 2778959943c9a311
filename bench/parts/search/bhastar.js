/** Figures 3 and 4 of Pauls and Klein 2010: hierarchical A* with and without bridge outside scores. */
import { plotBridge } from './agenda-plots.js';
import {
  byLength,
  describeSample,
  hierarchiesOf,
  levelsFrom,
  millions,
  nameLevels,
  paperTrials,
  relaxed,
  thousands,
  workSamples,
} from './agenda-trials.js';
import { print, printTable, ratio } from '../../harness/markdown.js';

export const title = 'Bridge outside scores';

/** In words. */
const BAND = 10;

function compare(trials, sentences, hierarchies) {
  const rows = hierarchies.map((levels) => {
    const [plain, bridge] = ['hastar', 'bhastar'].map((search) =>
      trials.run(sentences, relaxed(search, levels)),
    );
    return { levels: nameLevels(levels), plain, bridge };
  });
  const gains = byLength(rows[0].plain, BAND).map(({ name }, band) => [
    name,
    ({ plain, bridge }) =>
      ratio(byLength(plain, BAND)[band].built / byLength(bridge, BAND)[band].built),
  ]);
  printTable(rows, {
    Levels: ({ levels }) => levels,
    'HA* built, millions': ({ plain }) => millions(plain.built),
    'BHA* built': ({ bridge }) => millions(bridge.built),
    Gain: ({ plain, bridge }) => ratio(plain.built / bridge.built),
    ...Object.fromEntries(gains),
    'Gain in deductions': ({ plain, bridge }) => ratio(plain.deductions / bridge.deductions),
    'Gain in pushes': ({ plain, bridge }) => ratio(plain.pushed / bridge.pushed),
  });
  return rows;
}

function printKinds(rows) {
  print(
    "The target grammar's work: thousands of items popped, and millions of deductions by rule.",
  );
  printTable(rows, {
    Level: ({ levels }) => levels,
    'HA* inside items': ({ plain }) => thousands(plain.insideItems),
    'BHA* inside items': ({ bridge }) => thousands(bridge.insideItems),
    'Bridge items': ({ bridge }) => thousands(bridge.bridgeItems),
    IN: ({ plain }) => millions(plain.insideDeductions),
    'B-IN': ({ bridge }) => millions(bridge.insideDeductions),
    'B-OUT-L': ({ bridge }) => millions(bridge.leftDeductions),
    'B-OUT-R': ({ bridge }) => millions(bridge.rightDeductions),
  });
}

export async function run(bench) {
  const trials = await paperTrials(bench);
  const sentences = workSamples(bench).shorter;
  print(describeSample(trials, sentences), "A gain is HA*'s count over BHA*'s.");
  print('Figure 3: by the one coarse grammar.');
  const singles = levelsFrom(0, trials.cycles).map((level) => [level]);
  const grammars = compare(trials, sentences, singles);
  print('Figure 4: by hierarchy.');
  const { one, fine, all } = hierarchiesOf(trials.cycles);
  const hierarchies = compare(trials, sentences, [one, fine, all]);
  printKinds(grammars);
  if (bench.plot) plotBridge(bench, { grammars, hierarchies });
  return { grammars, hierarchies };
}
