/** The message for an input that has no path because of symbols that its machines cannot read. */
import type { Transducer } from '../../../fst.js';
import { isWholeNumber } from '../../../transducer/read/fields.js';
import { EPSILON_NAME } from '../../../transducer/read/symbol-table.js';

const MOST_SHOWN = 5;

/** `readers` are the machines that read the input. */
export function unknownSymbolsMessage(unknown: string[], readers: Transducer[]): string {
  const shown = unknown.slice(0, MOST_SHOWN).map((symbol) => `"${symbol.slice(0, 40)}"`);
  const more = unknown.length > MOST_SHOWN ? ` and ${unknown.length - MOST_SHOWN} more` : '';
  const [noun, pronoun] = unknown.length > 1 ? ['symbols', 'them'] : ['symbol', 'it'];
  const lack =
    readers.length > 1 ? 'not every machine has an arc' : `${readers[0].file} has no arc`;
  const hint = hintFor(unknown[0], readers[0].input.symbols);
  return `unknown ${noun} ${shown.join(', ')}${more}: ${lack} that reads ${pronoun}${hint}`;
}

function hintFor(symbol: string, known: readonly string[]): string {
  const characters = new Set(symbol);
  if (
    !known.includes(symbol) &&
    symbol.length > 1 &&
    [...characters].every((one) => known.includes(one))
  )
    return '; to read each character as a symbol, give --characters';
  const isNumeric =
    known.some(isWholeNumber) && known.every((one) => one === EPSILON_NAME || isWholeNumber(one));
  return isNumeric && !isWholeNumber(symbol)
    ? '; the labels are numbers, so give their table with --isymbols'
    : '';
}
