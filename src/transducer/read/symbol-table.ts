/** OpenFst's symbol tables: a symbol and its number on each line. Number 0 is epsilon. */
import { check, ofType } from '../../base/check-options.js';
import { EspalierError } from '../../base/errors.js';
import { fieldsByLine, isWholeNumber } from './fields.js';
import { FILE_NAME, readingOptions } from './reading-options.js';

/** From symbols to their numbers. */
export type SymbolTable = ReadonlyMap<string, number>;

export const EPSILON_NAME = '<eps>';

/** A symbol table from OpenFst's text format. `file` is what messages call the text. */
export function readSymbols(text: string, options: { file?: string } = {}): SymbolTable {
  check("the symbol table's text", text, ofType('string'));
  const { file } = readingOptions(options, { file: FILE_NAME });
  const table = new Map<string, number>();
  for (const [fields, line] of fieldsByLine(text)) {
    const [symbol, number] = [fields[0], fields[1]?.replace(/^\+/, '')];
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

/** The symbol for each number: the first of those that share it, and `<eps>` for 0. */
export function symbolsByNumber(table: SymbolTable): Map<number, string> {
  const symbols = new Map([[0, EPSILON_NAME]]);
  for (const [symbol, number] of table) if (!symbols.has(number)) symbols.set(number, symbol);
  return symbols;
}
