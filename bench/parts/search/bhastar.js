/** Figures 3 and 4 of Pauls and Klein 2010: hierarchical A* with and without bridge outside scores. */
import { plotBridge } from './agenda-plots.js';
import { WORK, levelsFrom, paperHierarchies, paperTrials } from './agenda-trials.js';
import { print, printTable, ratio } from '../../harness/markdown.js';

export const title = 'Bridge outside scores';

function compare(trials, hierarchies) {
  const rows = hierarchies.map((levels) => {
    const [plain, bridge] = ['hastar', 'bhastar'].map((search) =>
      trials.run(search, { levels, projectTags: true }),
    );
    return { levels: plain.name.split(' ')[1], plain, bridge };
  });
  const { 'Built, millions': built, 'Pushed, thousands': pushed } = WORK;
  printTable(rows, {
    Levels: ({ levels }) => levels,
    'HA* built, millions': ({ plain }) => built(plain),
    'BHA* built': ({ bridge }) => built(bridge),
    Gain: ({ plain, bridge }) => ratio(plain.built / bridge.built),
    'HA* pushed, thousands': ({ plain }) => pushed(plain),
    'BHA* pushed': ({ bridge }) => pushed(bridge),
  });
  return rows;
}

export async function run(bench) {
  const trials = await paperTrials(bench);
  print(trials.description);
  print('Figure 3: by the one coarse grammar.');
  const singles = levelsFrom(0, trials.cycles).map((level) => [level]);
  const grammars = compare(trials, singles);
  print('Figure 4: by hierarchy.');
  const hierarchies = compare(trials, paperHierarchies(trials.cycles));
  if (bench.plot) plotBridge(bench, { grammars, hierarchies });
  return { grammars, hierarchies };
}
