/**
 * OpenFst's binary files of the type `vector`, which its tools write by default. Numbers are
 * little-endian, and a string is an i32 length and that many bytes.
 *
 *     header  i32 magic, string type, string arc type, i32 version, i32 flags, u64 properties,
 *             i64 start, i64 states, i64 arcs (left at 0)
 *     table   i32 magic, string name, i64 next free number, i64 size, (string, i64 number)...
 *     state   final weight, i64 arcs, (i32 input, i32 output, weight, i32 next state)...
 *
 * The header is followed by the input table and the output table, where its flags say so, and then
 * by the states in order.
 */
import { EspalierError } from '../../base/errors.js';
import { MOST_WEIGHT } from './fields.js';
import type { SymbolTable } from './symbol-table.js';

const FST_MAGIC = 0x7eb2fdd6;
const TABLE_MAGIC = 0x7eb2fb74;
const VERSION = 2;
/** The header's flag for each tape's table. */
const HAS_TABLE = [1, 2];
/** In place of the start of an empty machine, and of a count of states that the writer did not know. */
const UNSET = -1;

const ARCHIVE = 'this is an archive of transducers; take them out with farextract';
/** OpenFst's other files, by their magic numbers. */
const OTHER_FILES = new Map([
  [0x7eb2f35c, ARCHIVE],
  [0x0056515c, ARCHIVE],
  [TABLE_MAGIC, 'this is a symbol table, not a transducer'],
  [
    0xd6fdb27e,
    'this OpenFst file is big-endian; turn it into text with fstprint where it was made',
  ],
]);

/** The size of a weight, by arc type. */
const WEIGHT_BYTES = new Map([
  ['standard', 4],
  ['tropical64', 8],
  ['log', 4],
  ['log64', 8],
]);

/** A file's content. States have the file's numbers, from 0. */
export interface BinaryFst {
  arcType: string;
  /** Undefined if the machine is empty. */
  start: number | undefined;
  /** The input tape's and the output tape's, where the file has them. */
  tables: (SymbolTable | undefined)[];
  /** By state; Infinity for one that is not final. */
  finals: number[];
  /** By arc, the state that it leaves. */
  from: Int32Array;
  /** By arc, the state that it enters. */
  to: Int32Array;
  /** By tape and arc. 0 is epsilon. */
  labels: Int32Array[];
  /** By arc. */
  weights: Float64Array;
}

/** Whether the bytes start as one of OpenFst's binary files does, of any kind. */
export function isOpenFstFile(bytes: Uint8Array): boolean {
  if (bytes.length < 4) return false;
  const magic = new DataView(bytes.buffer, bytes.byteOffset).getUint32(0, true);
  return magic === FST_MAGIC || OTHER_FILES.has(magic);
}

/** The decimal that was most likely written for a 32-bit float: 0.1, and not 0.10000000149. */
function asWritten(weight: number): number {
  if (Number.isInteger(weight) || !Number.isFinite(weight)) return weight;
  for (const digits of [6, 7]) {
    const decimal = Number(weight.toPrecision(digits));
    if (Math.fround(decimal) === weight) return decimal;
  }
  return weight;
}

class Cursor {
  at = 0;
  /** What is being read, for the message if the file ends there. */
  part = 'its header';
  private readonly view: DataView;
  private readonly decoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

  constructor(
    private readonly bytes: Uint8Array,
    private readonly file: string | undefined,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  get left(): number {
    return this.bytes.length - this.at;
  }

  refusal(reason: string): EspalierError {
    return new EspalierError('bad-file', reason, { file: this.file });
  }

  damage(detail: string): EspalierError {
    return this.refusal(`this OpenFst file is damaged: ${detail}; copy or compile it again`);
  }

  /** Moves on, and gives the place where those bytes start. */
  take(size: number): number {
    if (size < 0) throw this.damage(`there is a negative size in ${this.part}`);
    if (size <= this.left) return (this.at += size) - size;
    throw this.refusal(
      `this OpenFst file is truncated or damaged: its ${this.bytes.length} bytes end within ${this.part}; copy or compile it again`,
    );
  }

  i32(): number {
    return this.view.getInt32(this.take(4), true);
  }

  /** Rounded beyond 2^53, which no count reaches. */
  i64(): number {
    return (this.i32() >>> 0) + this.i32() * 2 ** 32;
  }

  /** Bytes that are not UTF-8 are read as Latin-1, as in a table with a symbol for each byte. */
  string(): string {
    const bytes = this.bytes.subarray(this.take(this.i32()), this.at);
    try {
      return this.decoder.decode(bytes);
    } catch {
      return bytes.reduce((text, byte) => text + String.fromCharCode(byte), '');
    }
  }

  weight(size: number, state: number): number {
    const at = this.take(size);
    const weight =
      size === 4 ? asWritten(this.view.getFloat32(at, true)) : this.view.getFloat64(at, true);
    if (weight === Infinity || Math.abs(weight) <= MOST_WEIGHT) return weight;
    throw this.refusal(
      `state ${state} has the weight ${weight}, but a weight must be Infinity or a finite number within a 32-bit float`,
    );
  }
}

/** Refuses every kind of file that cannot be read, with its remedy, and gives the arc type. */
function readKind(cursor: Cursor): string {
  const other = OTHER_FILES.get(cursor.i32() >>> 0);
  if (other) throw cursor.refusal(other);
  const [type, arcType] = [cursor.string(), cursor.string()];
  if (![type, arcType].every((name) => /^[\w.-]{1,100}$/.test(name)))
    throw cursor.damage('its header names no type');
  if (!WEIGHT_BYTES.has(arcType)) {
    throw cursor.refusal(
      `this OpenFst file has arcs of the type "${arcType}", but only these are read: ${[...WEIGHT_BYTES.keys()].join(', ')}; ` +
        'have the program that made it write standard arcs',
    );
  }
  if (type !== 'vector') {
    throw cursor.refusal(
      `this OpenFst file has the type "${type}", but only "vector" is read; convert it with: fstconvert --fst_type=vector IN OUT`,
    );
  }
  const version = cursor.i32();
  if (version === VERSION) return arcType;
  throw cursor.refusal(
    `this OpenFst file has version ${version}, but only ${VERSION} is read; turn it into text with fstprint`,
  );
}

function readTable(cursor: Cursor, side: string): SymbolTable {
  cursor.part = `its table of ${side} symbols`;
  if (cursor.i32() !== TABLE_MAGIC) throw cursor.damage(`${cursor.part} is missing`);
  // Its name, and its next free number.
  cursor.take(cursor.i32());
  cursor.take(8);
  const table = new Map<string, number>();
  for (let size = cursor.i64(); size > 0; size--) table.set(cursor.string(), cursor.i64());
  return table;
}

/** Walks over the states and back, so that no memory is taken for a count that is damaged. */
function countParts(
  cursor: Cursor,
  stated: number,
  weightBytes: number,
): { states: number; arcs: number } {
  const first = cursor.at;
  let [states, arcs] = [0, 0];
  cursor.part = 'its states';
  for (; stated === UNSET ? cursor.left > 0 : states < stated; states++) {
    cursor.take(weightBytes);
    const count = cursor.i64();
    cursor.take(count * (12 + weightBytes));
    arcs += count;
  }
  if (cursor.left > 0) throw cursor.damage(`${cursor.left} bytes follow its last state`);
  cursor.at = first;
  return { states, arcs };
}

/** The bytes must pass `isOpenFstFile`. `file` is what messages call them. */
export function decodeBinaryFst(bytes: Uint8Array, file: string | undefined): BinaryFst {
  const cursor = new Cursor(bytes, file);
  const arcType = readKind(cursor);
  const weightBytes = WEIGHT_BYTES.get(arcType)!;
  const [flags, , start, stated] = [cursor.i32(), cursor.i64(), cursor.i64(), cursor.i64()];
  cursor.take(8);
  const tables = ['input', 'output'].map((side, tape) =>
    flags & HAS_TABLE[tape] ? readTable(cursor, side) : undefined,
  );
  const { states, arcs } = countParts(cursor, stated, weightBytes);
  if (start < UNSET || start >= states)
    throw cursor.damage(`its start is state ${start}, but it has ${states} states`);

  const [from, to, input, output] = [0, 1, 2, 3].map(() => new Int32Array(arcs));
  const weights = new Float64Array(arcs);
  const finals: number[] = [];
  for (let state = 0, arc = 0; state < states; state++) {
    finals.push(cursor.weight(weightBytes, state));
    for (const end = arc + cursor.i64(); arc < end; arc++) {
      from[arc] = state;
      input[arc] = cursor.i32();
      output[arc] = cursor.i32();
      weights[arc] = cursor.weight(weightBytes, state);
      to[arc] = cursor.i32();
      if (input[arc] < 0 || output[arc] < 0)
        throw cursor.damage(`an arc of state ${state} has a negative label`);
      if (to[arc] < 0 || to[arc] >= states)
        throw cursor.damage(`an arc leads from state ${state} to ${to[arc]}, which is no state`);
    }
  }
  const labels = [input, output];
  return {
    arcType,
    start: start === UNSET ? undefined : start,
    tables,
    finals,
    from,
    to,
    labels,
    weights,
  };
}
