/** A transducer from either of OpenFst's formats. */
import { check, isObject, ofType, oneOf, type Validator } from '../../base/check-options.js';
import { EspalierError } from '../../base/errors.js';
import { isOpenFstFile } from './binary.js';
import { readBinaryFst } from './read-binary.js';
import { readTextFst } from './read-text.js';
import { FILE_NAME, readingOptions } from './reading-options.js';
import type { SymbolTable } from './symbol-table.js';
import { LABEL_KINDS, type Tape } from './tape.js';

/** States count from 0, the start, and arcs stand in the order of the file. Weights are tropical. */
export interface Transducer {
  /** What messages call the machine. */
  file?: string;
  /** Each state's number in the file. */
  states: readonly number[];
  /** @internal Infinity for a state that is not final. */
  finals: readonly number[];
  /** @internal By arc, the state that it leaves. */
  from: ArrayLike<number>;
  /** @internal By arc, the state that it enters. */
  to: ArrayLike<number>;
  /** @internal By arc. */
  weights: ArrayLike<number>;
  /** @internal */
  input: Tape;
  /** @internal */
  output: Tape;
}

/** The options of `readFst`. */
export interface ReadFstOptions {
  /** What messages call the source. */
  file?: string;
  /** Whether an arc has one label. Default: if most of the arcs that fit only one form fit that one. */
  acceptor?: boolean;
  /** The table of the input tape, from `readSymbols`. It replaces a binary file's own. */
  inputSymbols?: SymbolTable;
  /** The table of the output tape, from `readSymbols`. It replaces a binary file's own. */
  outputSymbols?: SymbolTable;
  /** Whether labels are a table's symbols or its numbers. Default: symbols, if the tables have them all. */
  labels?: 'symbols' | 'numbers';
  /** A label that is epsilon, as `<eps>` always is. In a table, number 0 is. */
  epsilon?: string;
  /** Told when the file may have been meant another way. */
  onWarning?: (message: string) => void;
}

const SOURCE: Validator = {
  expected: "a file's text or bytes",
  accepts: (value) =>
    typeof value === 'string' || value instanceof Uint8Array || value instanceof ArrayBuffer,
};

const TABLE: Validator = {
  expected: 'a table from readSymbols',
  accepts: (value) =>
    isObject(value) &&
    typeof value.get === 'function' &&
    Symbol.iterator in value &&
    Array.from(value as unknown as Iterable<unknown>).every(
      (entry) =>
        Array.isArray(entry) && typeof entry[0] === 'string' && typeof entry[1] === 'number',
    ),
};

const RULES: Record<keyof ReadFstOptions, Validator> = {
  file: FILE_NAME,
  acceptor: ofType('boolean'),
  inputSymbols: TABLE,
  outputSymbols: TABLE,
  labels: oneOf(LABEL_KINDS),
  epsilon: ofType('string'),
  onWarning: ofType('function'),
};

/** A machine from OpenFst's text format, or from the bytes of such a text or of a binary `vector` file. */
export function readFst(
  source: string | Uint8Array | ArrayBuffer,
  options: ReadFstOptions = {},
): Transducer {
  check('the transducer', source, SOURCE);
  const checked = readingOptions(options, RULES);
  if (typeof source === 'string') return readTextFst(source, checked);
  const bytes = source instanceof ArrayBuffer ? new Uint8Array(source) : source;
  if (isOpenFstFile(bytes)) return readBinaryFst(bytes, checked);
  return readTextFst(decodeText(bytes, checked.file), checked);
}

function decodeText(bytes: Uint8Array, file: string | undefined): string {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    const reason = "these bytes are neither OpenFst's binary format nor text in UTF-8";
    throw new EspalierError('bad-file', reason, { file });
  }
}
