/** Figure 2 of Klein and Manning 2003: the size of the lattice, and the nodes that each search visits. */
import { readFileSync } from 'node:fs';
import * as Plot from '@observablehq/plot';
import { number, print, printTable } from '../../harness/markdown.js';
import { COLOURS, savePlot } from '../../harness/plot-file.js';
import { proteinFile } from './proteins.js';

export const title = 'Multiple alignment: nodes visited';

/** A family, and how many of its first sequences are aligned. */
const SETS = [
  ['1aab', 3],
  ['1pfc', 3],
  ['1ad2', 3],
  ['1idy', 4],
  ['1ad2', 4],
  ['1idy', 5],
  ['1pfc', 5],
  ['1fjlA', 6],
];
/** Uniform-cost search visits most of the lattice, so it is run only on those up to this size. */
const MOST_FOR_UCS = 1e7;
const SERIES = {
  lattice: 'Lattice',
  ucs: 'Uniform cost',
  astar: 'A*, pairs',
  triples: 'A*, triples',
};

function plot(bench, rows) {
  const bars = rows.flatMap((row) =>
    Object.entries(SERIES)
      .map(([key, series]) => ({ set: row.set, series, nodes: row[key] }))
      .filter(({ nodes }) => nodes),
  );
  const place = { fx: 'set', x: 'series' };
  const labels = Object.values(SERIES);
  savePlot(bench, 'align-nodes.svg', {
    fx: {
      domain: rows.map(({ set }) => set),
      label: 'Family and number of sequences',
      axis: 'bottom',
    },
    x: { domain: labels, axis: null },
    y: { type: 'log', domain: [1, 1e12], label: 'Nodes', grid: true, ticks: 5, tickFormat: '~s' },
    color: { domain: labels, range: [COLOURS[4], COLOURS[1], COLOURS[0], COLOURS[2]] },
    marks: [
      Plot.barY(bars, { ...place, y1: 1, y2: 'nodes', fill: 'series' }),
      ...labels.map((series, i) =>
        Plot.text([{ set: rows[0].set, series }], {
          fx: 'set',
          text: () => `■ ${series}`,
          fill: 'series',
          frameAnchor: 'top-left',
          dy: 8 + 18 * i,
        }),
      ),
    ],
  });
}

export async function run(bench) {
  const { align, readFasta } = await import('../../../dist/align.js');
  const rows = (bench.quick ? SETS.slice(0, 1) : SETS).map(([family, count]) => {
    const sequences = readFasta(readFileSync(proteinFile(bench, `${family}.fasta`), 'utf8')).slice(
      0,
      count,
    );
    const lattice = sequences.reduce((nodes, { residues }) => nodes * (residues.length + 1), 1);
    const row = { set: `${family}-${count}`, lattice, ucs: null };
    for (const search of ['triples', 'astar', ...(lattice <= MOST_FOR_UCS ? ['ucs'] : [])]) {
      console.error(`${row.set} ${search}`);
      const { cost, popped, proven } = align(sequences, {
        matrix: 'pam250',
        search,
        maxSeconds: Infinity,
      });
      if (!proven || cost !== (row.cost ??= cost))
        throw new Error(`${search} failed on ${row.set}.`);
      row[search] = popped;
    }
    return row;
  });
  print('Nodes popped, under PAM250 with a gap cost of 8. All searches of a set give one cost.');
  const columns = Object.entries(SERIES).map(([key, heading]) => [
    heading,
    (row) => number(row[key]),
  ]);
  printTable(rows, { Set: ({ set }) => set, ...Object.fromEntries(columns) });
  if (bench.plot) plot(bench, rows);
  return { rows };
}
