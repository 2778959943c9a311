/** Figures 4 to 8 of Pauls and Klein 2009: A*, hierarchical A* and coarse-to-fine on one agenda. */
import { plotHierarchical } from './agenda-plots.js';
import {
  byLength,
  describeSample,
  hierarchiesOf,
  levelsFrom,
  mean,
  millions,
  paperTrials,
  relaxed,
  sampleOf,
  thousands,
  workSamples,
} from './agenda-trials.js';
import { sampleOption } from './sample-option.js';
import { number, print, printTable, ratio } from '../../harness/markdown.js';

export const title = 'Hierarchical search';

export const options = [
  sampleOption('--work-sample', 'hastar, bhastar: how many sentences to count work on', 20),
  sampleOption('--work-longest', 'hastar: the most words of those that are kept', 30),
  sampleOption('--level-longest', 'the same for bhastar, and for hastar by level', 25),
  sampleOption('--error-sample', 'hastar: how many sentences to count search errors on', 400),
];

const THRESHOLDS = [4, 6, 8, 10, 12, 14, 16, 20];
/** The paper sets τ for search errors on about 2% of the sentences. */
const USUAL_ERRORS = 2;
const SLACK_WIDTH = 10;
/** In words. */
const [TABLE_BAND, PLOT_BAND] = [10, 5];

const percent = (value, digits = 0) => number(value, digits, '%');
const pruned = (levels, threshold, search = 'agenda-ctf') => ({ search, levels, threshold });

/** The mean slack of the edges that `keeps` accepts, or null if there are none. */
function slackOf({ each }, keeps) {
  const edges = each.flatMap(({ slack }) => slack.filter(keeps));
  return edges.length > 0 ? mean(edges.map(({ slack }) => slack)) : null;
}

/** By τ, the percentage of errors. A sentence that is right at two in a row is taken to stay so. */
function errorRates(trials, sentences, levels, thresholds) {
  let open = sentences.map((sentence) => ({ sentence, timesRight: 0 }));
  return thresholds.map((threshold) => {
    for (const one of open) {
      const { errors } = trials.run([one.sentence], pruned(levels, threshold), false);
      one.timesRight = errors > 0 ? 0 : one.timesRight + 1;
    }
    open = open.filter(({ timesRight }) => timesRight < 2);
    return (100 * open.filter(({ timesRight }) => timesRight === 0).length) / sentences.length;
  });
}

function byAlgorithm(run, hierarchies, threshold) {
  const { one, fine, all } = hierarchies;
  const rows = [
    { search: 'ucs' },
    relaxed('astar', one),
    ...Object.values(hierarchies).map((levels) => relaxed('hastar', levels)),
    ...[one, fine, all].map((levels) => pruned(levels, threshold)),
  ].map(run);
  const baselines = byLength(rows[0], TABLE_BAND);
  const gains = baselines.map(({ name, built }, band) => [
    name,
    (row) => ratio(built / byLength(row, TABLE_BAND)[band].built),
  ]);
  print(
    `Figure 4: work by algorithm and levels, with τ = ${threshold}. The ratios are UCS's edges built over`,
    "the row's, in all and by length, with the number of sentences in parentheses.",
  );
  printTable(rows, {
    Search: ({ name }) => name,
    'Built, millions': ({ built }) => millions(built),
    'Deductions, millions': ({ deductions }) => millions(deductions),
    'Pushed, thousands': ({ pushed }) => thousands(pushed),
    'All lengths': ({ built }) => ratio(rows[0].built / built),
    ...Object.fromEntries(gains),
    'Search errors': ({ errors }) => percent(errors),
  });
  return rows;
}

function byContext(run, cycles) {
  const heuristics = [
    ['No heuristic', run({ search: 'ucs' })],
    ...levelsFrom(0, cycles).map((level) => [`Level ${level}`, run(relaxed('hastar', [level]))]),
  ];
  const longest = Math.max(...heuristics[0][1].each.map(({ words }) => words));
  const rows = heuristics.map(([name, trial]) => ({
    name,
    slack: levelsFrom(0, longest).map((size) => slackOf(trial, (edge) => edge.context === size)),
  }));
  print('Figure 5: mean slack in nats, by the words outside an edge of the best derivation.');
  const columns = [1, 5, 10, 15, 20]
    .filter((size) => size < longest)
    .map((size) => [`${size} outside`, ({ slack }) => number(slack[size], 1)]);
  printTable(rows, { Heuristic: ({ name }) => name, ...Object.fromEntries(columns) });
  return rows;
}

function bySlack(run, cycles) {
  const rows = levelsFrom(0, cycles).map((level) => {
    const trial = run(relaxed('hastar', [level]));
    const slack = slackOf(trial, ({ width }) => width === SLACK_WIDTH);
    return { level, slack, built: trial.built, target: trial.insideDeductions };
  });
  print(`Figure 6: HA* with one level, and its slack over spans of ${SLACK_WIDTH} words.`);
  printTable(rows, {
    Level: ({ level }) => level,
    'Slack, nats': ({ slack }) => number(slack, 1),
    'Built, millions': ({ built }) => millions(built),
    'Deductions in the target grammar, millions': ({ target }) => millions(target),
  });
  return rows;
}

function lengthsOf(trials) {
  const rows = trials.map((trial) => ({ name: trial.name, bands: byLength(trial, PLOT_BAND) }));
  print('Figure 7: millions of edges built, by length.');
  const columns = rows[0].bands.map(({ name }, i) => [name, (row) => millions(row.bands[i].built)]);
  printTable(rows, { Search: ({ name }) => name, ...Object.fromEntries(columns) });
  return rows;
}

function printErrors(rows, optimal, sampleSize) {
  print(
    `Figure 8: the work of ${rows[0].name} by τ, and its search errors on ${number(sampleSize)} sentences.`,
    'One that is right at two thresholds in a row is not searched with wider ones.',
  );
  const gains = optimal.map(({ name, built }) => [
    `Gain over ${name}`,
    (row) => ratio(built / row.built),
  ]);
  printTable(rows, {
    τ: ({ threshold }) => threshold,
    'Search errors': ({ errors }) => percent(errors, 2),
    'Built, millions': ({ built }) => millions(built),
    ...Object.fromEntries(gains),
  });
}

function variants(run, { one, fine, all }, threshold) {
  const pairs = [
    ...[one, fine].map((levels) => [
      { search: 'averaged-hastar', levels },
      relaxed('hastar', levels),
    ]),
    ...[threshold, THRESHOLDS.at(-1)].map((tau) => [
      pruned(all, tau, 'literal-ctf'),
      pruned(all, tau),
    ]),
  ];
  const rows = pairs.map(([variant, usual]) => ({ ...run(variant), usual: run(usual) }));
  print(
    "Footnote 3: HA* with the averaged projections as its heuristic. Then CTF with the paper's",
    'priorities alone, so that no level waits for the one before.',
  );
  printTable(rows, {
    Search: ({ name, threshold }) => (threshold ? `${name}, τ = ${threshold}` : name),
    'Search errors': ({ errors }) => percent(errors),
    'Built, millions': ({ built }) => millions(built),
    'Errors of the usual search': ({ usual }) => percent(usual.errors),
    'Gain over it': ({ built, usual }) => ratio(usual.built / built),
  });
  return rows;
}

export async function run(bench) {
  const trials = await paperTrials(bench);
  const { sentences, shorter } = workSamples(bench);
  const many = sampleOf(bench, bench.errorSample);
  const run = (setting) => trials.run(sentences, setting);
  const runShorter = (setting) => trials.run(shorter, setting);
  const hierarchies = hierarchiesOf(trials.cycles);
  const thresholds = bench.quick ? THRESHOLDS.slice(-2) : THRESHOLDS;
  const errors = errorRates(trials, many, hierarchies.all, thresholds).map((rate, t) => ({
    ...run(pruned(hierarchies.all, thresholds[t])),
    errors: rate,
  }));
  const distance = (row) => Math.abs(row.errors - USUAL_ERRORS);
  const { threshold } = errors.reduce((a, b) => (distance(b) < distance(a) ? b : a));
  const optimal = [{ search: 'ucs' }, relaxed('hastar', hierarchies.fine)].map(run);
  print(describeSample(trials, sentences), `Figures 5 and 6 have the shortest ${shorter.length}.`);
  const figures = {
    algorithms: byAlgorithm(run, hierarchies, threshold),
    contexts: byContext(runShorter, trials.cycles),
    slacks: bySlack(runShorter, trials.cycles),
    lengths: lengthsOf([optimal[1], run(pruned(hierarchies.all, threshold))]),
    errors,
    optimal,
  };
  printErrors(errors, optimal, many.length);
  figures.variants = variants(run, hierarchies, threshold);
  if (bench.plot) plotHierarchical(bench, figures);
  return figures;
}
