/** Figure 4 of Haghighi, DeNero and Klein 2007: the edges that each heuristic pops, by length. */
import * as Plot from '@observablehq/plot';
import { milliseconds, number, print, printTable, ratio } from '../../harness/markdown.js';
import { COLOURS, savePlot } from '../../harness/plot-file.js';
import {
  bitextModel,
  lengthOf,
  meanOf,
  PAPER_PAIRS,
  parseLine,
  tatoeba,
} from './sentence-pairs.js';

export const title = 'Bitext: edges popped';

const LENGTHS = [3, 4, 5, 6, 7, 8, 9, 10];
const LONG = 8;
const PAIRS_A_LENGTH = 25;
const HEURISTICS = ['none', 'target', 'source', 'factored', 'lexical', 'both'];
/** Each panel's model, the heuristics that are run on it, and those that are drawn. */
const PANELS = [
  {
    name: '(a) Words in the rules',
    type: 'lexicalized',
    heuristics: HEURISTICS.slice(0, 4),
    drawn: HEURISTICS.slice(0, 4),
  },
  {
    name: '(b) The two-stage model',
    type: 'two-stage',
    heuristics: HEURISTICS,
    drawn: ['none', 'lexical', 'factored', 'both'],
  },
];

/** Round numbers from 0 to just past `most`. */
function ticksTo(most) {
  const power = 10 ** Math.floor(Math.log10(most / 7));
  const step = [1, 2, 5, 10].map((digit) => digit * power).find((size) => 7 * size >= most);
  return Array.from({ length: Math.ceil(most / step) + 1 }, (_, tick) => tick * step);
}

/**
 * Each panel has a linear scale of its own, as in the paper, so heights are shares of its top.
 * A label is moved down where it would cover the one above.
 */
function panelMarks({ name, drawn, points }) {
  const shown = points.filter(({ heuristic }) => drawn.includes(heuristic));
  const ticks = ticksTo(Math.max(...shown.map(({ popped }) => popped)));
  const heightOf = (popped) => popped / ticks.at(-1);
  const ends = shown
    .filter(({ length }) => length === LENGTHS.at(-1))
    .sort((a, b) => b.popped - a.popped);
  let height = Infinity;
  const labels = ends.map((end) => ({
    ...end,
    y: (height = Math.min(heightOf(end.popped), height - 0.04)),
  }));
  const fx = () => name;
  const text = (tick) => number(tick);
  return [
    Plot.ruleY(ticks, { fx, y: heightOf, strokeOpacity: 0.1 }),
    Plot.text(ticks, { fx, y: heightOf, text, frameAnchor: 'left', textAnchor: 'end', dx: -6 }),
    Plot.line(shown, {
      fx,
      x: 'length',
      y: ({ popped }) => heightOf(popped),
      stroke: 'heuristic',
      marker: 'dot',
    }),
    Plot.text(labels, {
      fx,
      x: 'length',
      y: 'y',
      text: 'heuristic',
      fill: 'heuristic',
      textAnchor: 'start',
      dx: 8,
    }),
  ];
}

function plot(bench, panels) {
  savePlot(bench, 'bitext-edges.svg', {
    marginTop: 48,
    marginLeft: 56,
    marginRight: 70,
    fx: { label: 'Mean edges popped', padding: 0.34 },
    x: {
      label: 'Words in the longer sentence',
      labelAnchor: 'center',
      ticks: LENGTHS,
      tickFormat: String,
    },
    y: { axis: null },
    color: { domain: HEURISTICS, range: [4, 3, 1, 0, 5, 2].map((i) => COLOURS[i]) },
    marks: panels.flatMap(panelMarks),
  });
}

/** Every heuristic's run on the first pairs of one length that the model can parse. */
function runsOfLength(model, heuristics, lines, wanted) {
  const byPair = [];
  for (const line of lines) {
    if (byPair.length === wanted) break;
    const runWith = (heuristic) => ({
      heuristic,
      length: lengthOf(line),
      ...parseLine(model, line, { heuristic }),
    });
    const best = runWith(heuristics.at(-1));
    if (best.cost === null && !best.stopped) continue;
    const runs = [...heuristics.slice(0, -1).map(runWith), best];
    if (runs.some(({ cost, stopped }) => stopped || cost !== best.cost))
      throw new Error(`The heuristics do not give one cost for "${line}".`);
    byPair.push(runs);
  }
  return byPair.flat();
}

async function measurePanel(bench, test, { name, type, heuristics }) {
  const model = await bitextModel(bench, PAPER_PAIRS, type);
  const runs = LENGTHS.flatMap((length) => {
    console.error(`${type}, ${length} words`);
    const lines = test.filter((line) => lengthOf(line) === length);
    return runsOfLength(model, heuristics, lines, bench.quick ? 1 : PAIRS_A_LENGTH);
  });
  const meanFor = (heuristic, field, least, most = Infinity) =>
    meanOf(
      runs.filter(
        (run) => run.heuristic === heuristic && run.length >= least && run.length <= most,
      ),
      field,
    );
  const rows = heuristics.map((heuristic) => ({
    heuristic,
    all: meanFor(heuristic, 'popped', 0),
    long: meanFor(heuristic, 'popped', LONG),
    cpu: meanFor(heuristic, 'cpu', LONG),
  }));
  print(
    `${name}: all heuristics give one cost on each of ${runs.length / heuristics.length} pairs.`,
  );
  printTable(rows, {
    Heuristic: ({ heuristic }) => `\`${heuristic}\``,
    'Mean popped': ({ all }) => number(all),
    '`none` ÷ that': ({ all }) => ratio(rows[0].all / all),
    [`At ${LONG} to ${LENGTHS.at(-1)} words`]: ({ long }) => number(long),
    'Time a pair there': ({ cpu }) => milliseconds(cpu),
  });
  const points = heuristics.flatMap((heuristic) =>
    LENGTHS.map((length) => ({
      heuristic,
      length,
      popped: meanFor(heuristic, 'popped', length, length),
    })),
  );
  return { rows, points };
}

export async function run(bench) {
  const { test } = await tatoeba(bench);
  const panels = [];
  for (const panel of PANELS)
    panels.push({ ...panel, ...(await measurePanel(bench, test, panel)) });
  if (bench.plot) plot(bench, panels);
  return { panels };
}
