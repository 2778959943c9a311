/** The measures of Lu 2010 for each document, with what each column means. */
import { RATIOS, type Structure } from '../../count/complexity.js';
import type { Cell } from '../../count/csv.js';
import { byId, make } from '../page/dom.js';
import { numeral } from '../page/wording.js';
import type { Table } from '../worker/corpus-session.js';

const STRUCTURE_NAMES: Record<Structure, string> = {
  W: 'word',
  S: 'sentence',
  VP: 'verb phrase',
  C: 'clause',
  T: 'T-unit',
  DC: 'dependent clause',
  CT: 'complex T-unit',
  CP: 'coordinate phrase',
  CN: 'complex nominal',
};

const MEANINGS = new Map<string, string>([
  ...Object.entries(STRUCTURE_NAMES).map(([column, name]) => [column, `${name}s`] as const),
  ...Object.entries(RATIOS).map(
    ([column, [above, below]]) =>
      [column, `${STRUCTURE_NAMES[above]}s per ${STRUCTURE_NAMES[below]}`] as const,
  ),
]);

/** The row for all documents together stands first, if there are several. */
export function showComplexity({ header, rows, total }: Table & { total: Cell[] }): void {
  const written = (cell: Cell, column: string): string => {
    if (typeof cell !== 'number') return cell ?? '';
    return Object.hasOwn(RATIOS, column) ? cell.toFixed(2) : numeral(cell);
  };
  const rowOf = ([name, ...cells]: Cell[], className = ''): HTMLElement =>
    make(
      'tr',
      { className },
      make('th', { scope: 'row' }, String(name)),
      ...cells.map((cell, i) => make('td', {}, written(cell, header[i + 1]))),
    );
  const heads = header.map((name) =>
    make(
      'th',
      { scope: 'col' },
      MEANINGS.has(name) ? make('abbr', { title: MEANINGS.get(name) }, name) : name,
    ),
  );
  const body = [
    ...(rows.length > 1 ? [rowOf(total, 'total')] : []),
    ...rows.map((row) => rowOf(row)),
  ];
  byId('columns').replaceChildren(
    ...[...MEANINGS].map(([name, meaning]) => make('li', {}, make('b', {}, name), ' ', meaning)),
  );
  byId('measures').replaceChildren(
    make('table', {}, make('thead', {}, make('tr', {}, ...heads)), make('tbody', {}, ...body)),
  );
}
