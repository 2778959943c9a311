/** Figure 4 of Haghighi, DeNero and Klein 2007: the edges that each heuristic pops, by length. */
import * as Plot from '@observablehq/plot';
import { milliseconds, number, print, printTable, ratio } from '../../harness/markdown.js';
import { COLOURS, savePlot } from '../../harness/plot-file.js';
import { bitextModel, lengthOf, meanOf, parseLine, tatoeba } from './sentence-pairs.js';

export const title = 'Bitext: edges popped';

const LENGTHS = [3, 4, 5, 6, 7, 8, 9, 10];
const LONG = 8;
const PAIRS_A_LENGTH = 25;
const HEURISTICS = ['none', 'target', 'source', 'factored', 'lexical', 'both'];
const PANELS = {
  '(a) The monolingual projections': ['none', 'target', 'source', 'factored'],
  '(b) With the lexical heuristic': ['none', 'lexical', 'factored', 'both'],
};

/** The scale is linear, as in the paper. A label is moved down where it would cover the one above. */
function plot(bench, points) {
  const top = Math.max(...points.map(({ popped }) => popped));
  const marks = Object.entries(PANELS).flatMap(([panel, heuristics]) => {
    const shown = points.filter(({ heuristic }) => heuristics.includes(heuristic));
    const ends = shown
      .filter(({ length }) => length === points.at(-1).length)
      .sort((a, b) => b.popped - a.popped);
    let height = Infinity;
    const labels = ends.map((end) => ({
      ...end,
      y: (height = Math.min(end.popped, height - top / 25)),
    }));
    const place = { fx: () => panel, x: 'length' };
    return [
      Plot.line(shown, { ...place, y: 'popped', stroke: 'heuristic', marker: 'dot' }),
      Plot.text(labels, {
        ...place,
        y: 'y',
        text: 'heuristic',
        fill: 'heuristic',
        textAnchor: 'start',
        dx: 8,
      }),
    ];
  });
  savePlot(bench, 'bitext-edges.svg', {
    marginTop: 48,
    marginRight: 70,
    fx: { label: null, padding: 0.22 },
    x: {
      label: 'Words in the longer sentence',
      labelAnchor: 'center',
      ticks: LENGTHS,
      tickFormat: String,
    },
    y: { label: 'Mean edges popped', grid: true, tickFormat: '~s', nice: true },
    color: { domain: HEURISTICS, range: [4, 3, 1, 0, 5, 2].map((i) => COLOURS[i]) },
    marks,
  });
}

export async function run(bench) {
  const [model, { test }] = [await bitextModel(bench), await tatoeba(bench)];
  const runs = LENGTHS.flatMap((length) => {
    console.error(`${length} words`);
    const lines = test.filter((line) => lengthOf(line) === length);
    return lines.slice(0, bench.quick ? 1 : PAIRS_A_LENGTH).flatMap((line) => {
      const six = HEURISTICS.map((heuristic) => ({
        heuristic,
        length,
        ...parseLine(model, line, { heuristic }),
      }));
      if (six.some(({ cost, stopped }) => stopped || cost !== six[0].cost))
        throw new Error(`The heuristics do not give one cost for "${line}".`);
      return six;
    });
  });

  const meanFor = (heuristic, field, least, most = Infinity) =>
    meanOf(
      runs.filter(
        (run) => run.heuristic === heuristic && run.length >= least && run.length <= most,
      ),
      field,
    );
  const rows = HEURISTICS.map((heuristic) => ({
    heuristic,
    all: meanFor(heuristic, 'popped', 0),
    long: meanFor(heuristic, 'popped', LONG),
    cpu: meanFor(heuristic, 'cpu', LONG),
  }));
  print(`All six heuristics give one cost on each of ${runs.length / HEURISTICS.length} pairs.`);
  printTable(rows, {
    Heuristic: ({ heuristic }) => `\`${heuristic}\``,
    'Mean popped': ({ all }) => number(all),
    [`At ${LONG} to ${LENGTHS.at(-1)} words`]: ({ long }) => number(long),
    '`none` ÷ that': ({ long }) => ratio(rows[0].long / long),
    'Time a pair there': ({ cpu }) => milliseconds(cpu),
  });
  const points = HEURISTICS.flatMap((heuristic) =>
    LENGTHS.map((length) => ({
      heuristic,
      length,
      popped: meanFor(heuristic, 'popped', length, length),
    })),
  );
  if (bench.plot) plot(bench, points);
  return { rows, points };
}
