/** OpenFst's symbol tables: a symbol and its number on each line. Number 0 is epsilon. */
import { EspalierError } from '../base/errors.js';
import { fieldsByLine, isWholeNumber } from './fields.js';

/** From symbols to their numbers. */
export type SymbolTable = ReadonlyMap<string, number>;

export const EPSILON_NAME = '<eps>';

/** `file` is what messages call the text. */
export function readSymbols(text: string, { file }: { file?: string } = {}): SymbolTable {
  const table = new Map<string, number>();
  for (const [fields, line] of fieldsByLine(text)) {
    const [symbol, number] = fields;
    if (fields.length !== 2 || !isWholeNumber(number)) {
      const reason = 'a line of a symbol table must be a symbol and a whole number';
      throw new EspalierError('bad-file', reason, { file, line });
    }
    if ((table.get(symbol) ?? Number(number)) !== Number(number)) {
      const reason = `the symbol "${symbol}" already has the number ${table.get(symbol)}`;
      throw new EspalierError('bad-file', reason, { file, line });
    }
    table.set(symbol, Number(number));
  }
  return table;
}

/**
 * The symbols that the labels of one tape stand for. The labels are all symbols, as `fstcompile` takes
 * them, or all numbers, as `fstprint` writes them without a table. Symbols of one number are the same.
 */
export function resolveLabels(
  labels: readonly string[],
  table: SymbolTable,
): (string | undefined)[] {
  const names = new Map([[0, EPSILON_NAME]]);
  for (const [symbol, number] of table) if (!names.has(number)) names.set(number, symbol);
  const areNumbers = labels.every(isWholeNumber) && !labels.every((label) => table.has(label));
  return labels.map((label) => names.get(areNumbers ? Number(label) : (table.get(label) ?? -1)));
}
