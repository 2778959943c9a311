/**
 * Table 1 of Petrov and Klein 2007: size, time and F1 by grammar and by kind of pruning. Then the
 * comparison in its section 3.3, of projected pruning grammars with those learned in training.
 */
import { isDeepStrictEqual } from 'node:util';
import { exhaustiveSchedule } from '../../../dist/chart/schedules.js';
import { levelSize } from '../../../dist/grammar/describe.js';
import { testSet } from '../../harness/corpora.js';
import {
  milliseconds,
  number,
  percentage,
  print,
  printTable,
  ratio,
  scaled,
} from '../../harness/markdown.js';
import { grammarAlone } from '../../harness/models.js';
import { PAPER, TABLE_1 } from '../../peers/published.js';
import { countChanged } from '../../harness/score.js';
import { readModel } from '../../harness/search-trials.js';
import { LevelTrials, drawSample } from './level-trials.js';

export const title = 'Pruning by level';

const SEARCHES = {
  unpruned: 'No pruning',
  xBar: 'X-bar pruning',
  lossless: 'Coarse-to-fine, lossless',
  lossy: 'Coarse-to-fine, lossy',
  shipped: "The parser's own search",
};

/** The share of the best trees' items that each pass of the lossy search may lose. */
const LOSS = 0.002;
/** What a search that does not apply has. */
const NO_FIGURES = { time: null, items: null, f1: null, changed: null };

/** A trial with its trees counted against the unpruned ones. */
function against(unpruned, { trees, ...figures }) {
  return { ...figures, changed: countChanged(trees, unpruned) };
}

/** One grammar's column of the table, and its unpruned trees. */
function measureGrammar(model, sample) {
  const cycles = model.hierarchy.length;
  console.error(`Parsing with G${cycles}`);
  const trials = new LevelTrials(model, sample);
  const [lossless, whole] = [trials.tuned(0), exhaustiveSchedule(0, 1)];
  const unpruned = trials.run(whole);
  const compared = (trial) => against(unpruned.trees, trial);
  const xBar = { ...whole, passes: lossless.passes.slice(0, 1) };
  const searches = {
    unpruned: compared(unpruned),
    xBar: cycles > 0 ? compared(trials.run(xBar)) : NO_FIGURES,
    lossless: compared(trials.run(lossless)),
    lossy: compared(trials.run(trials.tuned(LOSS))),
    shipped: compared(trials.runShipped()),
  };
  return { column: { cycles, ...levelSize(model, cycles), searches }, trees: unpruned.trees };
}

function publishedColumn({ minutes, f1, ...sizes }) {
  const figures = (name) => ({
    ...NO_FIGURES,
    time: scaled(minutes[name] ?? null, 60 / TABLE_1.sentences),
    f1: f1[name] ?? null,
  });
  return {
    ...sizes,
    searches: Object.fromEntries(Object.keys(SEARCHES).map((name) => [name, figures(name)])),
  };
}

function printLevels(ours) {
  const bySearch = (measure, cell) =>
    Object.entries(SEARCHES).map(([name, label]) => [
      `${label}: ${measure}`,
      ({ searches }, digits) => cell(searches[name], digits),
    ]);
  const gain =
    (measure) =>
    ({ searches: { unpruned, lossless } }) =>
      ratio(unpruned[measure] && unpruned[measure] / lossless[measure]);
  const rows = [
    ['Symbols', (column) => number(column.symbols)],
    ['Rules', (column) => number(column.rules)],
    ...bySearch('ms', ({ time }, digits) => number(scaled(time, 1000), digits)),
    ...bySearch('items, thousands', ({ items }) => number(scaled(items, 1e-3), 1)).slice(0, -1),
    ['Lossless gain in time', gain('time')],
    ['Lossless gain in items', gain('items')],
    ...bySearch('F1', ({ f1 }, digits) => number(f1, digits + 1)),
    ...bySearch('trees changed', ({ changed }) => changed).slice(1),
  ];
  const columns = { Measure: ([name]) => name };
  for (const column of ours) columns[`G${column.cycles}`] = ([, cell]) => cell(column, 1);
  for (const column of TABLE_1.columns.map(publishedColumn)) {
    columns[`Published G${column.cycles}`] = ([, cell]) => cell(column, 0);
  }
  printTable(rows, columns);
}

/** `model` with the pruning grammars of these levels as they stood in training. */
async function withLearnedGrammars(bench, model, levels) {
  const projections = [...model.projections];
  for (const level of levels) {
    const earlier = readModel(await grammarAlone(bench, level));
    const isStage =
      isDeepStrictEqual(earlier.backbone, model.backbone) &&
      isDeepStrictEqual(earlier.hierarchy, model.hierarchy.slice(0, level));
    if (!isStage) {
      throw new Error(
        `The model of ${level} cycles is no stage of the final one. Delete the models in ${bench.out} if they are from different builds.`,
      );
    }
    projections[level] = earlier.grammars[0].rules;
  }
  return { ...model, projections };
}

async function compareEstimates(bench, model, sample, { column, trees }) {
  const { lossless, lossy } = column.searches;
  const levels = lossless.schedule.passes.map(({ level }) => level);
  const learned = new LevelTrials(await withLearnedGrammars(bench, model, levels), sample);
  const learnedRow = (beams, schedule) => ({
    grammars: 'Learned',
    beams,
    ...against(trees, learned.run(schedule)),
  });
  return [
    { grammars: 'Projected', beams: 'lossless', ...lossless },
    learnedRow('lossless', learned.tuned(0)),
    { grammars: 'Projected', beams: 'lossy', ...lossy },
    learnedRow('lossy', learned.tuned(LOSS)),
  ];
}

function printEstimates(rows, cycles) {
  print('### Projected and learned pruning grammars');
  print(
    `G${cycles} on the same sentences. The learned grammars are those of the models trained for fewer cycles,`,
    'whose splits were checked to be the first of its own. Only their rules are used: the word scores',
    'of the coarse levels stay projected. Each row has its own beams, in nats from G-1 on.',
  );
  const beams = ({ beam, passes }) => [beam, ...passes.map((pass) => pass.beam)];
  const columns = {
    'Pruning grammars': (row) => row.grammars,
    Beams: (row) =>
      `${row.beams}: ${beams(row.schedule)
        .map((beam) => number(beam, 1))
        .join(', ')}`,
    'CPU time a sentence': (row) => milliseconds(row.time),
    'Items, thousands': (row) => number(row.items / 1e3, 1),
    F1: (row) => percentage(row.f1),
    'Trees changed': (row) => row.changed,
  };
  printTable(rows, columns, { labels: 2 });
  print(`${PAPER} found projected grammars at least as good for pruning, and give no figures.`);
}

export async function run(bench) {
  const longest = bench.quick ? 15 : 40;
  const test = testSet(bench, 'masc/dev', { longest });
  const sample = drawSample(test, bench.sample);
  const models = [];
  for (const cycles of bench.quick ? [0, 2] : [0, 2, 4, 6]) {
    models.push(readModel(await grammarAlone(bench, cycles)));
  }
  const measured = models.map((model) => measureGrammar(model, sample));
  const columns = measured.map(({ column }) => column);

  print(
    `Grammars from \`masc/train\` with no guide, on ${number(sample.sentences.length)} evenly spread sentences of the ${number(test.size)} of up to`,
    `${longest} words in \`masc/dev\`. Times are CPU milliseconds for a sentence, inside a process that is warm.`,
    'Every row but the last runs on the same float kernels, and coarse-to-fine has a pass for G-1 and',
    'for every level. An item is a substate that a pass built over a span, summed over the passes.',
    'Lossless beams are the narrowest that keep every item of the trees that wide beams find for these',
    'same sentences; a tree can still change, because pruning its rivals shifts the posteriors. X-bar',
    `pruning uses those beams with G0 alone, and the lossy beams lose ${LOSS * 1000} items in 1,000 in each pass.`,
    'Changed trees are counted against no pruning.',
    `The published columns are Table 1 of ${PAPER}: the Penn Treebank, in Java on a 3 GHz`,
    `processor, with its minutes divided among its ${number(TABLE_1.sentences)} sentences.`,
  );
  printLevels(columns);
  const estimates = await compareEstimates(bench, models.at(-1), sample, measured.at(-1));
  printEstimates(estimates, columns.at(-1).cycles);
  return { sentences: sample.sentences.length, columns, estimates };
}
