/**
 * The sparse chart that every pass after the first works on.
 *
 * A cell lists the items (symbols) still alive over its span. Each item has two layers: its
 * *bottom* is built by a binary rule or from a word, and its *top* is either that or a unary rule
 * over another bottom. Binary rules join tops, by the edges of edges.ts.
 *
 * src/chart/sparse/chart.ts writes these records, field by field in the same order.
 */
import { Block } from '../block';
import { padded } from '../vector';

@unmanaged
export class Item {
  symbol: i32;
  /** Factors on building the bottom, and on a unary rule to the top. 0 forbids it. */
  bottomWeight: f32;
  unaryWeight: f32;
  /** What a decoder chose: a split and two children; a unary rule and its child, or -1. */
  split: i32;
  left: Item;
  right: Item;
  unaryRule: i32;
  child: Item;
  bottomScore: f32;
  topScore: f32;
  /** The item's place in the first list, which indexes each pass's table of vectors. */
  id: u32;
}

@unmanaged
export class Cell {
  from: usize;
  to: usize;
}

@unmanaged
export class Chart {
  words: i32;
  goal: i32;
  /** Cell [start][words + 1] */
  cells: usize;
  symbols: i32;
  /** i32 [left][right]: the index of a pair of children, or -1. */
  pairs: usize;
  /** i32 [pair + 1]: its first rule. */
  pairRules: usize;
  /** i32 [child + 1]: its first unary rule. */
  unaryRules: usize;
  /** i32 [rule] */
  parents: usize;
  /** Scratch. Item [symbol] of the open cell; Edge [pair], the last found; the pairs found. */
  open: usize;
  lastEdges: usize;
  foundPairs: usize;
  edges: usize;
  /** Scratch of the size of the largest block's row: two rows, and a full outer product. */
  row: usize;
  parentRow: usize;
  product: usize;
  /**
   * 0, or for each cell 0 or the address of its filter: a byte for each symbol, which is 0 if its
   * bottom needs a unary rule over it, then one for each unary rule, which is 0 if it is forbidden.
   */
  filters: usize;
  /** The open cell's. */
  filter: usize;
  /** 0, or once edges are stored: Cell [start][words + 1], each a range of them. */
  stored: usize;
  /** Then also: each item's address by its id, or 0; and the posterior that an edge must have. */
  located: usize;
  leastEdge: f32;
}

/** A stored block, which is expanded on first use so that start-up and memory pay for few. */
@unmanaged
class StoredBlock extends Block {
  /** A byte for each weight above zero, or 0 once expanded. */
  codes: usize;
  /** The number of its first bit in the pass's `present`. */
  firstBit: usize;
  /** f32 [parent]: the factor that makes each parent's rules sum to 1. */
  norms: usize;
}

/** One grammar's scores over the chart. */
@unmanaged
export class Pass {
  /** u16 [symbol] */
  substates: usize;
  blocks: usize;
  /** f32 [256]: the probability of each code. */
  codebook: usize;
  /** A bit for each weight of all the blocks: whether it has a code. */
  present: usize;
  /** For each item, the address of its five vectors. */
  vectors: usize;
  /** Per cell: an i32 power of two that its inside scores omit, and the f32 that rescaled them. */
  scales: usize;
  /** 0, or the record of first-split.ts, which then applies the binary rules. */
  firstSplit: usize;
}

// An item's vectors, over its substates. Inside scores are scaled by cell; outside scores are
// scaled so that inside * outside is a posterior. Until the inside pass has been through an item,
// its two outside vectors hold gates: the layer's weight, or 0 for a pruned substate.
export const BOTTOM: usize = 0;
export const UNARY: usize = 1;
export const TOP: usize = 2;
export const BOTTOM_OUTSIDE: usize = 3;
export const TOP_OUTSIDE: usize = 4;

export function int(table: usize, index: i32): i32 {
  return load<i32>(table + ((<usize>index) << 2));
}

export function cellAt(chart: Chart, i: i32, j: i32): Cell {
  return changetype<Cell>(chart.cells + ((<usize>(i * (chart.words + 1) + j)) << 3));
}

export function scaleAt(chart: Chart, pass: Pass, i: i32, j: i32): usize {
  return pass.scales + ((<usize>(i * (chart.words + 1) + j)) << 3);
}

/** The power of two that the product of two neighbouring cells' scores omits. */
export function splitScale(chart: Chart, pass: Pass, i: i32, k: i32, j: i32): i32 {
  return load<i32>(scaleAt(chart, pass, i, k)) + load<i32>(scaleAt(chart, pass, k, j));
}

/** 0 for exponents so low that the edge cannot matter. */
export function powerOfTwo(exponent: i32): f32 {
  return exponent < -100 ? 0 : reinterpret<f32>((min(exponent, 120) + 127) << 23);
}

export function substatesOf(pass: Pass, item: Item): i32 {
  return load<u16>(pass.substates + ((<usize>item.symbol) << 1));
}

export function bytesOf(pass: Pass, item: Item): usize {
  return padded(substatesOf(pass, item));
}

export function vectorOf(pass: Pass, item: Item, which: usize): usize {
  return load<usize>(pass.vectors + ((<usize>item.id) << 2)) + which * bytesOf(pass, item);
}

function expand(block: StoredBlock, pass: Pass): void {
  let code = block.codes;
  let bit = block.firstBit;
  for (let p: usize = 0, to = block.weights; p < <usize>block.parents; p++) {
    const norm = load<f32>(block.norms + (p << 2));
    for (const end = to + block.bytes; to < end; to += 4, bit++) {
      // No branch, since the bits follow no pattern: an absent weight takes code 0.
      const isPresent = <usize>(
        (((<u32>load<u8>(pass.present + (bit >> 3))) >> (<u32>(bit & 7))) & 1)
      );
      const index = <usize>load<u8>(code) * isPresent;
      store<f32>(to, norm * load<f32>(pass.codebook + (index << 2)));
      code += isPresent;
    }
  }
  block.codes = 0;
}

@inline
export function blockOf(pass: Pass, rule: i32): Block {
  const block = changetype<StoredBlock>(pass.blocks + <usize>rule * offsetof<StoredBlock>());
  if (block.codes != 0) expand(block, pass);
  return block;
}

/** Makes an item findable by `parentOf`, or (`isOpen` false) undoes that. */
export function openItem(chart: Chart, item: Item, isOpen: bool): void {
  store<usize>(chart.open + ((<usize>item.symbol) << 2), isOpen ? changetype<usize>(item) : 0);
}

export function openCell(chart: Chart, cell: Cell, isOpen: bool): void {
  for (let at = cell.from; at < cell.to; at += offsetof<Item>()) {
    openItem(chart, changetype<Item>(at), isOpen);
  }
  const place = (changetype<usize>(cell) - chart.cells) >> 1;
  chart.filter = chart.filters == 0 ? 0 : load<usize>(chart.filters + place);
}

/** The address of the open cell's item that a binary rule may build, or 0. */
export function parentOf(chart: Chart, rule: i32): usize {
  const at = <usize>int(chart.open, int(chart.parents, rule));
  return at != 0 && changetype<Item>(at).bottomWeight > 0 ? at : 0;
}

/** The same for a unary rule. */
export function unaryParentOf(chart: Chart, rule: i32): usize {
  const at = <usize>int(chart.open, int(chart.parents, rule));
  if (at == 0 || changetype<Item>(at).unaryWeight == 0) return 0;
  if (chart.filter == 0) return at;
  return load<u8>(chart.filter + <usize>(chart.symbols + rule - int(chart.unaryRules, 0))) ? at : 0;
}

/** Whether the bottom of an item in the cell that was last opened may be its top. */
export function standsAlone(chart: Chart, item: Item): bool {
  return chart.filter == 0 || load<u8>(chart.filter + <usize>item.symbol) != 0;
}

/** The address of the item whose top a unary rule or, for -1, the identity builds, or 0. */
export function topOver(chart: Chart, child: Item, rule: i32): usize {
  if (rule >= 0) return unaryParentOf(chart, rule);
  return standsAlone(chart, child) ? changetype<usize>(child) : 0;
}

/** The address of the goal's item over the whole sentence, or 0. */
export function goalItem(chart: Chart): usize {
  const cell = cellAt(chart, 0, chart.words);
  for (let at = cell.from; at < cell.to; at += offsetof<Item>()) {
    if (changetype<Item>(at).symbol == chart.goal) return at;
  }
  return 0;
}

/** Moves an item to `to`, unless both its layers are forbidden. Returns the next free place. */
export function keepItem(chart: Chart, item: Item, to: usize): usize {
  const isGone = item.bottomWeight == 0 && item.unaryWeight == 0;
  if (chart.stored != 0) store<usize>(chart.located + ((<usize>item.id) << 2), isGone ? 0 : to);
  if (isGone) return to;
  const kept = changetype<Item>(to);
  kept.symbol = item.symbol;
  kept.bottomWeight = item.bottomWeight;
  kept.unaryWeight = item.unaryWeight;
  kept.id = item.id;
  return to + offsetof<Item>();
}
