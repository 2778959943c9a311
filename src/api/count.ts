/** Counts in trees, and tables of them, with their arguments checked. */
import { check, checkOptions, isObject, listOf, ofType, STRINGS } from '../base/check-options.js';
import { addCounts, Counter } from '../count/counter.js';
import { BYTE_ORDER_MARK, csvLine, type Cell, type CsvOptions } from '../count/csv.js';
import type { GrepOptions } from '../query/grep.js';
import { MAX_STEPS } from './grep.js';
import { mapEach, treeOf, type TreeLike } from './tree-arguments.js';
import { HEAD_OPTION_RULES } from './trees.js';

export type { CsvOptions };

/** The options of `count`. */
export interface CountOptions extends Omit<GrepOptions, 'all'> {
  /** Tregex patterns by name. Each counts the nodes that `grep` finds. */
  patterns?: Record<string, string>;
  /** Add the 9 counts and 14 ratios of Lu 2010, from `W` to `CN/C`, for English trees. */
  complexity?: boolean;
  /** Add the numbers of `sentences` and `tokens`. Default: only if nothing else is counted. */
  size?: boolean;
}

const isRecordOf = (value: unknown, accepts: (values: unknown[]) => boolean): boolean =>
  isObject(value) && !(Symbol.iterator in value) && accepts(Object.values(value));

const isCell = (value: unknown): boolean => ['string', 'number'].includes(typeof (value ?? ''));

/**
 * The counts of one document, by name. A ratio has four decimals, and is null if its denominator
 * is 0.
 */
export function count(
  trees: TreeLike | Iterable<TreeLike>,
  options: CountOptions = {},
): Record<string, number | null> {
  checkOptions(options, {
    patterns: {
      expected: 'an object with a pattern for each name',
      accepts: (value) => isRecordOf(value, (patterns) => STRINGS.accepts(patterns)),
    },
    complexity: ofType('boolean'),
    size: ofType('boolean'),
    maxSteps: MAX_STEPS,
    ...HEAD_OPTION_RULES,
  });
  const counter = new Counter({ ...options, patterns: Object.entries(options.patterns ?? {}) });
  const total = counter.zero();
  mapEach(trees, (one: TreeLike) =>
    addCounts(total, counter.count(treeOf('each thing counted', one))),
  );
  if (counter.warning) options.onWarning?.(counter.warning);
  return Object.fromEntries(counter.row(total).map((cell, i) => [counter.columns[i], cell]));
}

/**
 * The text of a CSV file that Excel opens rightly, with a column for each key of the rows. Text that
 * could be taken for a formula gets an apostrophe before it.
 */
export function toCsv(rows: Record<string, Cell>[], options: CsvOptions = {}): string {
  const isRow = (row: unknown): boolean => isRecordOf(row, (cells) => cells.every(isCell));
  check('the rows', rows, listOf('objects whose values are strings, numbers or null', isRow));
  checkOptions(options, { semicolons: ofType('boolean') });
  const columns = [...new Set(rows.flatMap((row) => Object.keys(row)))];
  if (columns.length === 0) return '';
  const records = rows.map((row) =>
    columns.map((name) => (Object.hasOwn(row, name) ? row[name] : null)),
  );
  return BYTE_ORDER_MARK + [columns, ...records].map((cells) => csvLine(cells, options)).join('');
}
