/**
 * Figure 6 of Klein and Manning 2003, and figure 6 of Haghighi, DeNero and Klein 2007: the edges
 * that each heuristic pops, and its time, by length.
 */
import {
  lexicalizedModel,
  mean,
  MODELS,
  ofLength,
  parseAll,
  plotLines,
  testSentences,
} from './lexicalized.js';
import { number, printTable } from '../../harness/markdown.js';

export const title = 'Lexicalized parsing: edges and time by length';

const LENGTHS = [4, 7, 10, 15, 20, 30, 40];
const SENTENCES = 6;

/** Each search with the longest sentences that it is given. */
const UCS = { ucs: [{ search: 'ucs' }, 10] };
const PAPERS = { heuristic: 'learned', threshold: Infinity };
const PANELS = [
  ['ling + val', MODELS.factored, { ...UCS, admissible: [{}, 40] }],
  ['pa + basic', MODELS.learned, { ...UCS, whole: [PAPERS, 20], admissible: [{}, 40] }],
  [
    'joint',
    MODELS.joint,
    { ...UCS, cfg: [{ heuristic: 'cfg' }, 10], whole: [PAPERS, 15], default: [{}, 40] },
  ],
];

function plot(bench, rows) {
  const pointsOf = (field, scale) =>
    rows.flatMap(({ panel, series, points }) =>
      points.map((point) => ({ panel, series, x: point.length, y: point[field] * scale })),
    );
  const axis = { x: 'Words', ticks: [10, 20, 30, 40] };
  plotLines(bench, 'lexicalized-edges.svg', pointsOf('popped', 1), { ...axis, y: 'Edges popped' });
  plotLines(bench, 'lexicalized-time.svg', pointsOf('cpu', 1000), { ...axis, y: 'Milliseconds' });
}

export async function run(bench) {
  const all = testSentences(bench);
  const rows = [];
  for (const [panel, flags, searches] of PANELS) {
    const model = await lexicalizedModel(bench, flags);
    for (const [series, [options, longest]] of Object.entries(searches)) {
      console.error(`${panel}: ${series}`);
      const lengths = LENGTHS.filter((length) => length <= longest);
      const groups = lengths.map((length) => ofLength(all, length, length, SENTENCES));
      const parses = parseAll(model, { ...options, maxItems: 1e7 }, groups.flat());
      if (parses.some(({ fallback }) => fallback === 'budget')) {
        throw new Error(`${panel}: ${series} ran past its budget.`);
      }
      const points = lengths.flatMap((length) => {
        const own = parses.filter(({ words }) => words.length === length);
        return own.length ? { length, popped: mean(own, 'popped'), cpu: mean(own, 'cpu') } : [];
      });
      rows.push({ panel, series, points });
    }
  }
  const atLength = (length) => [
    `${length} words`,
    ({ points }) => {
      const point = points.find((point) => point.length === length);
      return point ? number(point.popped) : null;
    },
  ];
  const columns = { Model: ({ panel }) => panel, Search: ({ series }) => series };
  printTable(rows, { ...columns, ...Object.fromEntries(LENGTHS.map(atLength)) }, { labels: 2 });
  if (bench.plot) plot(bench, rows);
  return rows;
}
