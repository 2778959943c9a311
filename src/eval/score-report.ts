/** An evaluation as tables for people to read. */

import type { Evaluation, Scores } from './evaluate.js';

const MEASURES: [name: string, key: keyof Scores, decimals: number][] = [
  ['Sentences', 'sentences', 0],
  ['Failed parses', 'failed', 0],
  ['Precision', 'precision', 2],
  ['Recall', 'recall', 2],
  ['F1', 'f1', 2],
  ['Exact match', 'exactMatch', 2],
  ['Average crossing', 'averageCrossing', 2],
  ['No crossing', 'noCrossing', 2],
  ['Tagging accuracy', 'taggingAccuracy', 2],
  ['Dependency accuracy', 'dependencyAccuracy', 2],
];

/** A row for each measure that there is. */
export function summaryTable({ all, upTo40 }: Record<'all' | 'upTo40', Partial<Scores>>): string {
  return table([
    ['', 'All', 'Up to 40 words'],
    ...MEASURES.filter(([, key]) => key in all).map(([name, key, decimals]) => [
      name,
      all[key]!.toFixed(decimals),
      upTo40.sentences ? upTo40[key]!.toFixed(decimals) : '-',
    ]),
  ]);
}

export function labelTable({ byLabel }: Evaluation): string {
  return table([
    ['Label', 'Gold', 'Test', 'Matched', 'Precision', 'Recall', 'F1'],
    ...byLabel.map((row) => [
      row.label,
      ...[row.goldBrackets, row.testBrackets, row.matchedBrackets].map(String),
      ...[row.precision, row.recall, row.f1].map((value) => value.toFixed(2)),
    ]),
  ]);
}

/** The first column flush left, the others flush right. */
function table(rows: string[][]): string {
  const widths = rows[0].map((_, i) =>
    rows.reduce((most, row) => Math.max(most, row[i].length), 0),
  );
  const align = (cell: string, i: number): string =>
    i === 0 ? cell.padEnd(widths[i]) : cell.padStart(widths[i]);
  return rows.map((row) => row.map(align).join('  ') + '\n').join('');
}
