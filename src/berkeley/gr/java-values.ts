/** The values of a Java serialisation stream, and accessors that refuse a wrong shape. */
import { EspalierError } from '../../base/errors.js';

/** An enum's constant and a class are their names, and a `Double` or the like is its number. */
export type JavaValue = null | number | string | JavaObject | JavaNumbers | JavaValue[];

export interface Primitive {
  bytes: number;
  read(view: DataView, at: number): number;
}

const BYTE: Primitive = { bytes: 1, read: (view, at) => view.getInt8(at) };

/** By Java's letter for the type. A boolean is 0 or 1. */
export const PRIMITIVES: ReadonlyMap<string, Primitive> = new Map<string, Primitive>([
  ['B', BYTE],
  ['Z', BYTE],
  ['C', { bytes: 2, read: (view, at) => view.getUint16(at) }],
  ['S', { bytes: 2, read: (view, at) => view.getInt16(at) }],
  ['I', { bytes: 4, read: (view, at) => view.getInt32(at) }],
  ['F', { bytes: 4, read: (view, at) => view.getFloat32(at) }],
  ['J', { bytes: 8, read: (view, at) => Number(view.getBigInt64(at)) }],
  ['D', { bytes: 8, read: (view, at) => view.getFloat64(at) }],
]);

export interface JavaClass {
  name: string;
  /** What it and each of its superclasses store, the base class first. */
  parts: { fields: { name: string; primitive?: Primitive }[]; writesMore: boolean }[];
}

export class JavaObject {
  /** The values of the fields, in the order of the class's parts. */
  readonly values: JavaValue[] = [];
  /** What its class wrote after them: a list's elements, or a map's keys and values in turn. */
  readonly written: JavaValue[] = [];

  constructor(readonly type: JavaClass) {}
}

/** An array of a primitive type, still in the stream's bytes. */
export class JavaNumbers {
  constructor(
    readonly view: DataView,
    readonly primitive: Primitive,
    readonly start: number,
    readonly length: number,
  ) {}
}

export function damagedGrammar(detail: string): EspalierError {
  return new EspalierError('damaged-model', `the Berkeley grammar is damaged: ${detail}`);
}

function expected(what: string): EspalierError {
  return damagedGrammar(`it has something else where it needs ${what}`);
}

/** Without its package. */
export function classOf(value: JavaValue): string {
  if (!(value instanceof JavaObject)) throw expected('an object');
  return value.type.name.slice(value.type.name.lastIndexOf('.') + 1);
}

/** Null also if the class has no such field, as in an older version. */
export function field(value: JavaValue, name: string): JavaValue {
  if (!(value instanceof JavaObject)) throw expected(`an object with the field "${name}"`);
  let index = 0;
  for (const { fields } of value.type.parts) {
    for (const candidate of fields) {
      if (candidate.name === name) return value.values[index];
      index++;
    }
  }
  return null;
}

export function asText(value: JavaValue): string {
  if (typeof value !== 'string') throw expected('a string');
  return value;
}

export function asNumber(value: JavaValue): number {
  if (typeof value !== 'number') throw expected('a number');
  return value;
}

export function asArray(value: JavaValue, length?: number): JavaValue[] {
  if (!Array.isArray(value) || (length !== undefined && value.length !== length)) {
    throw expected(length === undefined ? 'an array' : `an array of length ${length}`);
  }
  return value;
}

/** Fills `into` from an array of numbers of the same length. */
export function readNumbers(value: JavaValue, into: Float64Array): Float64Array {
  if (!(value instanceof JavaNumbers) || value.length !== into.length) {
    throw expected(`${into.length} numbers`);
  }
  const { view, start, primitive } = value;
  if (primitive === PRIMITIVES.get('D')) {
    for (let i = 0; i < into.length; i++) into[i] = view.getFloat64(start + i * 8);
  } else {
    for (let i = 0; i < into.length; i++)
      into[i] = primitive.read(view, start + i * primitive.bytes);
  }
  return into;
}

export function asNumbers(value: JavaValue, length?: number): Float64Array {
  if (!(value instanceof JavaNumbers)) throw expected('numbers');
  return readNumbers(value, new Float64Array(length ?? value.length));
}

/** The elements of one of Java's lists. */
export function asList(value: JavaValue): JavaValue[] {
  if (!(value instanceof JavaObject)) throw expected('a list');
  return classOf(value) === 'Collections$SingletonList' ? value.values : value.written;
}

/** One of Java's maps, with strings for keys. Null is an empty one. */
export function asTextMap(value: JavaValue): Map<string, JavaValue> {
  const written = value === null ? [] : asList(value);
  const map = new Map<string, JavaValue>();
  for (let i = 1; i < written.length; i += 2) map.set(asText(written[i - 1]), written[i]);
  return map;
}

export function numberAt(value: JavaValue, index: number): number {
  if (!(value instanceof JavaNumbers) || index >= value.length) throw expected('more numbers');
  return value.primitive.read(value.view, value.start + index * value.primitive.bytes);
}
