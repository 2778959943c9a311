/** How spans and tables are addressed. src/bitext/parse/spans.ts does the same. */

/** Spans are numbered from 1, by end and then by start. Every empty span has the number 0. */
@inline
export function spanAt(start: u32, end: u32): u32 {
  return start == end ? 0 : ((end * (end - 1)) >> 1) + start + 1;
}

@inline
export function u32At(table: usize, index: u32): u32 {
  return load<u32>(table + ((<usize>index) << 2));
}

@inline
export function f32At(table: usize, index: u32): f32 {
  return load<f32>(table + ((<usize>index) << 2));
}

/** Lowers an entry to a cost, and tells whether that was lower. */
@inline
export function lower(table: usize, index: u32, cost: f32): bool {
  const isLower = cost < f32At(table, index);
  if (isLower) store<f32>(table + ((<usize>index) << 2), cost);
  return isLower;
}
