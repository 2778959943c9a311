/** The plots of accuracy against speed and against cycles. */
import * as Plot from '@observablehq/plot';
import { COLOURS, FRAME, savePlot } from './plot-file.js';

const LINE_HEIGHT = 15;

/** The least and the greatest value, with a share of the distance between them added at each end. */
function padded(values) {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const margin = Math.max(0.5, 0.08 * (most - least));
  return [least - margin, most + margin];
}

/**
 * A label beside each point: on the left if a point to the right is in its way, and moved down where
 * it would cover the label above. `isNear` tells if two points are within a label's width.
 */
function labels(points, { x, domain, isNear = () => true }) {
  const height = FRAME.height - FRAME.marginTop - FRAME.marginBottom;
  const line = (LINE_HEIGHT * (domain[1] - domain[0])) / height;
  const placed = [];
  for (const point of points.toSorted((a, b) => b.f1 - a.f1)) {
    const isInTheWay = (other) =>
      isNear(point, other) && other[x] > point[x] && Math.abs(other.f1 - point.f1) < 0.7 * line;
    const anchor = points.some(isInTheWay) ? 'end' : 'start';
    const above = placed.filter((other) => other.anchor === anchor && isNear(point, other));
    placed.push({ ...point, anchor, y: Math.min(point.f1, ...above.map(({ y }) => y - line)) });
  }
  return Object.entries({ start: 9, end: -9 }).map(([textAnchor, dx]) => {
    const side = placed.filter(({ anchor }) => anchor === textAnchor);
    return Plot.text(side, { x, y: 'y', text: 'label', fill: 'series', textAnchor, dx });
  });
}

const colours = (points) => ({
  domain: new Set(points.map(({ series }) => series)),
  range: COLOURS,
});

/** Each point is `{series, label, speed, f1}`. */
export function plotSpeed(bench, points) {
  const speeds = points.map(({ speed }) => speed);
  const [slowest, fastest] = [Math.min(...speeds) / 1.5, Math.max(...speeds) * 1.5];
  const domain = padded(points.map(({ f1 }) => f1));
  // A label is at most this share of the axis long.
  const reach = 0.35 * Math.log(fastest / slowest);
  const isNear = (a, b) => Math.abs(Math.log(a.speed / b.speed)) < reach;
  const ticks = [1, 10, 100, 1000]
    .flatMap((power) => [power, 2 * power, 5 * power])
    .filter((tick) => tick >= slowest && tick <= fastest);
  savePlot(bench, 'speed.svg', {
    marginRight: 160,
    x: {
      ...{ type: 'log', domain: [slowest, fastest], ticks, tickFormat: String, grid: true },
      ...{ label: 'Sentences a CPU second (log scale)', labelAnchor: 'center' },
    },
    y: { domain, grid: true, label: 'F1 on masc/test' },
    color: colours(points),
    marks: [
      Plot.dot(points, { x: 'speed', y: 'f1', fill: 'series', r: 4.5 }),
      labels(points, { x: 'speed', domain, isNear }),
    ],
  });
}

/** Each point is `{series, cycles, f1}`, and the points of a series are in order. */
export function plotCycles(bench, points) {
  const last = Math.max(...points.map(({ cycles }) => cycles));
  const ends = points
    .filter(({ cycles }) => cycles === last)
    .map((end) => ({ ...end, label: end.series }));
  const domain = padded(points.map(({ f1 }) => f1));
  savePlot(bench, 'cycles.svg', {
    marginRight: 200,
    x: {
      ticks: [...new Set(points.map(({ cycles }) => cycles))],
      tickFormat: String,
      label: 'Split-merge cycles',
      labelAnchor: 'center',
    },
    y: { domain, grid: true, label: 'F1' },
    color: colours(points),
    marks: [
      Plot.line(points, { x: 'cycles', y: 'f1', stroke: 'series', marker: 'dot' }),
      labels(ends, { x: 'cycles', domain }),
    ],
  });
}
