/** Writes OpenFst's binary form of `{arcs, finals}`. test/shared/openfst.test.ts holds it to `fstprint`. */

const bytesOf = (array) => Buffer.from(array.buffer);
const i32 = (value) => bytesOf(Int32Array.of(value));
const i64 = (value) => bytesOf(BigInt64Array.of(BigInt(value)));
const string = (text) => [i32(Buffer.from(text).length), Buffer.from(text)];

/** A table is an object from symbols to numbers. `states` is the count that the header states. */
export function binaryFst({ arcs, finals }, options = {}) {
  const count = 1 + Math.max(-1, ...[...arcs, ...finals].map(([state]) => state));
  const {
    type = 'vector',
    arcType = 'standard',
    version = 2,
    start = 0,
    states = count,
    tables = [],
  } = options;
  const weight = (value) =>
    bytesOf((arcType.endsWith('64') ? Float64Array : Float32Array).of(value));
  const table = (entries) => [
    [i32(0x7eb2fb74), string('table'), i64(1000), i64(entries.length)],
    entries.map(([symbol, number]) => [string(symbol), i64(number)]),
  ];
  const state = (own, number) => [
    [weight(new Map(finals).get(number) ?? Infinity), i64(own.length)],
    own.map(([, to, input, output, cost]) => [i32(input), i32(output), weight(cost), i32(to)]),
  ];
  const flags = (tables[0] ? 1 : 0) + (tables[1] ? 2 : 0);
  const parts = [
    [i32(0x7eb2fdd6), string(type), string(arcType), i32(version), i32(flags)],
    [3, start, states, 0].map(i64),
    tables.filter(Boolean).map((symbols) => table(Object.entries(symbols))),
    Array.from({ length: count }, (_, number) =>
      state(
        arcs.filter(([from]) => from === number),
        number,
      ),
    ),
  ];
  return Buffer.concat(parts.flat(Infinity));
}
