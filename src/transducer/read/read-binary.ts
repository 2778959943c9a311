/** A transducer from the content of a binary file: its start first, and its labels as symbols. */
import { EspalierError } from '../../base/errors.js';
import { decodeBinaryFst } from './binary.js';
import type { ReadFstOptions, Transducer } from './read-fst.js';
import { EPSILON_NAME, symbolsByNumber, type SymbolTable } from './symbol-table.js';
import type { Tape } from './tape.js';

const SIDES = [
  { side: 'input', flag: 'isymbols' },
  { side: 'output', flag: 'osymbols' },
];

export function readBinaryFst(bytes: Uint8Array, options: ReadFstOptions): Transducer {
  const { file, inputSymbols, outputSymbols } = options;
  const warn = (message: string): void => options.onWarning?.(`${file ?? 'input'}: ${message}`);
  const {
    arcType,
    start,
    tables: stored,
    finals,
    from,
    to,
    labels,
    weights,
  } = decodeBinaryFst(bytes, file);
  if (start === undefined) {
    warn('the machine has no start, so there is no path');
    const tape = { symbols: [], labels: [] };
    return {
      file,
      states: [],
      finals: [],
      from: [],
      to: [],
      weights: [],
      input: tape,
      output: tape,
    };
  }
  if (arcType.startsWith('log'))
    warn(
      `its arcs are of the type "${arcType}", but the result is the best path, not a sum over paths`,
    );

  const tables = [inputSymbols ?? stored[0], outputSymbols ?? stored[1]];
  // `fstcompile --acceptor` stores the input table alone.
  if (options.acceptor !== false && labels[0].every((label, arc) => label === labels[1][arc]))
    tables[1] ??= tables[0];
  const [input, output] = SIDES.map(({ side, flag }, t): Tape => {
    const { numbers, indices } = distinctLabels(labels[t]);
    const table = tables[t];
    if (!table) {
      const symbols = numbers
        .map(String)
        .map((label) => (label === '0' || label === options.epsilon ? EPSILON_NAME : label));
      return { symbols, labels: indices, isNumeric: true };
    }
    const symbols = symbolsOf(numbers, table);
    if (symbols.includes(undefined)) {
      const remedy = table === stored[t] ? `; give a fuller one with --${flag}` : '';
      const reason = `the label ${numbers[symbols.indexOf(undefined)]} is not in the table of ${side} symbols${remedy}`;
      throw new EspalierError('bad-file', reason, { file });
    }
    const own = stored[t] && stored[t] !== table ? symbolsOf(numbers, stored[t]) : [];
    if (own.some((symbol, i) => symbol !== undefined && symbol !== symbols[i]))
      warn(
        `the given table of ${side} symbols is used, though the file's own names its labels differently`,
      );
    return { symbols: symbols as string[], labels: indices, table };
  });

  // The start changes places with state 0.
  const swapped = (state: number): number => (state === start ? 0 : state === 0 ? start : state);
  const states = finals.map((_, state) => swapped(state));
  return {
    file,
    states,
    finals: states.map((state) => finals[state]),
    from: from.map(swapped),
    to: to.map(swapped),
    weights,
    input,
    output,
  };
}

/** The labels that occur, and for each arc the index of its label among them. */
function distinctLabels(labels: Int32Array): { numbers: number[]; indices: Int32Array } {
  const indexOf = new Map<number, number>();
  const indices = labels.map((label) => {
    if (!indexOf.has(label)) indexOf.set(label, indexOf.size);
    return indexOf.get(label)!;
  });
  return { numbers: [...indexOf.keys()], indices };
}

function symbolsOf(numbers: number[], table: SymbolTable): (string | undefined)[] {
  const symbols = symbolsByNumber(table);
  return numbers.map((number) => symbols.get(number));
}
