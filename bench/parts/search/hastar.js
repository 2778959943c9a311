/** Figures 4 to 8 of Pauls and Klein 2009: A*, hierarchical A* and coarse-to-fine on one agenda. */
import { plotHierarchical } from './agenda-plots.js';
import { Trials, WORK, levelsFrom, mean, paperHierarchies, paperTrials } from './agenda-trials.js';
import { readLines, spread, testSet, wordCount } from '../../harness/corpora.js';
import { number, print, printTable, ratio } from '../../harness/markdown.js';

export const title = 'Hierarchical search';

const THRESHOLDS = [2, 4, 6, 8, 10, 12, 16, 24];
/** The paper sets τ for search errors on about 2% of the sentences. */
const MOST_ERRORS = 2;
const SLACK_WIDTH = 10;
const LENGTHS = [5, 10, 15, 20, 25, 30];
const SENTENCES_A_LENGTH = 5;

const relaxed = (trials, search, levels) => trials.run(search, { levels, projectTags: true });

/** The mean slack of the edges that `keeps` accepts, or null if there are none. */
function slackOf({ each }, keeps) {
  const edges = each.flatMap(({ slack }) => slack.filter(keeps));
  return edges.length > 0 ? mean(edges.map(({ slack }) => slack)) : null;
}

function byAlgorithm(trials, threshold) {
  const hierarchies = paperHierarchies(trials.cycles);
  const rows = [
    trials.run('ucs'),
    relaxed(trials, 'astar', hierarchies[0]),
    ...hierarchies.map((levels) => relaxed(trials, 'hastar', levels)),
    ...hierarchies.map((levels) => trials.run('agenda-ctf', { levels, threshold })),
  ];
  print(`Figure 4: work by algorithm and levels, with τ = ${threshold}.`);
  printTable(rows, {
    Search: ({ name }) => name,
    ...WORK,
    'UCS builds': ({ built }) => ratio(rows[0].built / built),
    'Search errors': ({ errors }) => number(errors, 0, '%'),
  });
  return rows;
}

function byContext(trials) {
  const longest = Math.max(...trials.sentences.map(({ length }) => length));
  const heuristics = [
    ['No heuristic', trials.run('ucs')],
    ...levelsFrom(0, trials.cycles).map((l) => [`Level ${l}`, relaxed(trials, 'astar', [l])]),
  ];
  const rows = heuristics.map(([name, trial]) => ({
    name,
    slack: levelsFrom(0, longest).map((size) => slackOf(trial, (edge) => edge.context === size)),
  }));
  print('Figure 5: mean slack in nats, by the words outside an edge of the best derivation.');
  const sizes = [1, 5, 10, 15]
    .filter((size) => size < longest)
    .map((size) => [size, ({ slack }) => number(slack[size], 1)]);
  const columns = sizes.map(([size, cell]) => [`${size} outside`, cell]);
  printTable(rows, { Heuristic: ({ name }) => name, ...Object.fromEntries(columns) });
  return rows;
}

function bySlack(trials) {
  const rows = levelsFrom(0, trials.cycles).map((level) => {
    const [astar, hastar] = ['astar', 'hastar'].map((search) => relaxed(trials, search, [level]));
    const slack = slackOf(astar, ({ width }) => width === SLACK_WIDTH);
    return { level, slack, astar: astar.built, hastar: hastar.built };
  });
  print(`Figure 6: millions of edges built, and the slack over spans of ${SLACK_WIDTH} words.`);
  printTable(rows, {
    Level: ({ level }) => level,
    'Slack, nats': ({ slack }) => number(slack, 1),
    'A*': ({ astar }) => number(astar / 1e6, 2),
    'HA*': ({ hastar }) => number(hastar / 1e6, 2),
  });
  return rows;
}

function byLength(bench, { model, cycles }, threshold) {
  const all = readLines(testSet({ ...bench, quick: false }, 'masc/test').tokens);
  const lengths = bench.quick ? LENGTHS.slice(0, 2) : LENGTHS;
  const ofLength = (words) => all.filter((sentence) => wordCount(sentence) === words);
  const sample = lengths.flatMap((words) => spread(ofLength(words), SENTENCES_A_LENGTH));
  const trials = new Trials(model, sample);
  const [, fine, every] = paperHierarchies(cycles);
  const rows = [
    relaxed(trials, 'hastar', fine),
    trials.run('agenda-ctf', { levels: every, threshold }),
  ].map(({ name, each }) => ({
    name,
    built: lengths.map((words) => mean(each.filter((s) => s.words === words).map((s) => s.built))),
  }));
  print(`Figure 7: millions of edges built, on ${SENTENCES_A_LENGTH} sentences of each length.`);
  const columns = lengths.map((words, i) => [`${words} words`, (r) => number(r.built[i] / 1e6, 2)]);
  printTable(rows, { Search: ({ name }) => name, ...Object.fromEntries(columns) });
  return { lengths, rows };
}

function byErrors(rows) {
  print(`Figure 8: the work of ${rows[0].name} and its search errors, by τ.`);
  printTable(rows, {
    τ: ({ threshold }) => threshold,
    'Search errors': ({ errors }) => number(errors, 0, '%'),
    ...WORK,
  });
  return rows;
}

export async function run(bench) {
  const trials = await paperTrials(bench);
  const levels = paperHierarchies(trials.cycles).at(-1);
  const pruned = THRESHOLDS.map((threshold) => trials.run('agenda-ctf', { levels, threshold }));
  const { threshold } = pruned.find(({ errors }) => errors <= MOST_ERRORS) ?? pruned.at(-1);
  print(trials.description);
  const figures = {
    algorithms: byAlgorithm(trials, threshold),
    contexts: byContext(trials),
    slacks: bySlack(trials),
    lengths: byLength(bench, trials, threshold),
    errors: byErrors(pruned),
  };
  if (bench.plot) plotHierarchical(bench, figures);
  return figures;
}
