/** The plots of the parts `hastar` and `bhastar`. */
import * as Plot from '@observablehq/plot';
import { COLOURS, savePlot } from '../../harness/plot-file.js';

const BUILT = 'Edges built for a sentence, millions';
const [BLUE, ORANGE, GREEN, , GREY] = COLOURS;
const LOW = { height: 340 };
const centred = (label) => ({ label, labelAnchor: 'center', labelArrow: false });
const millions = ({ built }) => built / 1e6;
const barLabel = (bar) => millions(bar).toPrecision(3);

/** A line for each series of `{series, x, y}`, named at the point that `select` picks. */
function lines(points, select) {
  const place = { x: 'x', y: 'y', z: 'series' };
  const name = { ...place, text: 'series', fill: 'series', textAnchor: 'start', dx: 9 };
  return [
    Plot.line(points, { ...place, stroke: 'series', marker: 'dot' }),
    Plot.text(points, select(name)),
  ];
}

function saveLines(bench, name, points, { marks = [], x, y, select = Plot.selectMaxX }) {
  savePlot(bench, name, {
    ...{ ...LOW, marginRight: 110, x, y: { grid: true, ...y } },
    color: { domain: new Set(points.map(({ series }) => series)), range: COLOURS },
    marks: [...marks, lines(points, select)],
  });
}

function plotAlgorithms(bench, rows) {
  const place = { x: 'name', y: millions };
  savePlot(bench, 'search-algorithms.svg', {
    ...LOW,
    x: { domain: rows.map(({ name }) => name), label: null },
    y: { label: BUILT, grid: true, nice: true },
    color: { domain: ['ucs', 'astar', 'hastar', 'agenda-ctf'], range: [GREY, GREEN, BLUE, ORANGE] },
    marks: [
      Plot.barY(rows, { ...place, fill: 'search' }),
      Plot.text(rows, { ...place, text: barLabel, dy: -9 }),
    ],
  });
}

function plotSlack(bench, { contexts, slacks }) {
  const byContext = contexts.flatMap(({ name, slack }) =>
    slack.map((y, x) => ({ series: name, x, y })).filter(({ y }) => Number.isFinite(y)),
  );
  saveLines(bench, 'search-slack.svg', byContext, {
    x: centred('Words outside the edge'),
    y: { label: 'Mean slack, nats (square-root scale)', type: 'sqrt', nice: true },
  });
  const bySlack = Object.entries({ built: 'All levels', target: 'Target alone' }).flatMap(
    ([key, series]) =>
      slacks.map((row) => ({ series, level: row.level, x: row.slack, y: row[key] / 1e6 })),
  );
  const levels = { x: 'x', y: 'y', text: ({ level }) => `level ${level}`, dx: -8, dy: -14 };
  saveLines(bench, 'search-work-by-slack.svg', bySlack, {
    x: { ...centred('Mean slack over spans of 10 words, nats'), zero: true },
    y: { label: BUILT, zero: true, nice: true },
    marks: [Plot.text(bySlack.slice(0, slacks.length), levels)],
  });
}

function plotErrors(bench, { optimal, errors }) {
  const points = errors.map((row) => ({ ...row, series: row.name, x: row.errors }));
  const place = { x: 'errors', y: millions };
  const beside = { textAnchor: 'start', dx: 8, dy: -8 };
  const curve = points.map((point) => ({ ...point, y: millions(point) }));
  saveLines(bench, 'search-errors.svg', curve, {
    x: {
      ...centred('Sentences with a search error, % (square-root scale)'),
      type: 'sqrt',
      ticks: [0, 1, 5, 10, 25, 50],
    },
    y: { label: `${BUILT} (log scale)`, type: 'log', tickFormat: '~g', ticks: 4, nice: true },
    select: (name) => Plot.selectMaxX({ ...name, dy: 10 }),
    marks: [
      Plot.ruleY(optimal, { y: millions, stroke: GREY, strokeDasharray: '5 4' }),
      Plot.text(optimal, { y: millions, text: 'name', frameAnchor: 'right', ...beside, dy: 0 }),
      Plot.text(points, { ...place, text: (row) => `τ ${row.threshold}`, ...beside, dy: -10 }),
    ],
  });
}

export function plotHierarchical(bench, figures) {
  const byLength = figures.lengths.flatMap(({ name, bands }) =>
    bands.map((band) => ({ series: name, x: band.words, y: millions(band) })),
  );
  plotAlgorithms(bench, figures.algorithms);
  plotSlack(bench, figures);
  saveLines(bench, 'search-lengths.svg', byLength, {
    x: centred('Words in the sentence'),
    y: { label: BUILT, zero: true, nice: true },
  });
  plotErrors(bench, figures);
}

function plotPairs(bench, name, rows, label) {
  const bars = rows.flatMap(({ levels, plain, bridge }) => [
    { levels, series: 'HA*', built: plain.built },
    { levels, series: 'BHA*', built: bridge.built },
  ]);
  const place = { fx: 'levels', x: 'series', y: millions };
  savePlot(bench, name, {
    ...{ ...LOW, marginBottom: 68 },
    fx: { domain: rows.map(({ levels }) => levels), label, axis: 'bottom', tickPadding: 28 },
    x: { domain: ['HA*', 'BHA*'], label: null, tickSize: 0 },
    y: { label: BUILT, grid: true, nice: true },
    color: { domain: ['HA*', 'BHA*'], range: [BLUE, ORANGE] },
    marks: [
      Plot.barY(bars, { ...place, fill: 'series' }),
      Plot.text(bars, { ...place, text: barLabel, dy: -9 }),
    ],
  });
}

export function plotBridge(bench, { grammars, hierarchies }) {
  plotPairs(bench, 'bridge-grammars.svg', grammars, 'Level of the coarse grammar');
  plotPairs(bench, 'bridge-hierarchies.svg', hierarchies, 'Levels of the coarse grammars');
}
