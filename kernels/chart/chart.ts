/**
 * The sparse chart that every pass after the first works on.
 *
 * A cell lists the items (symbols) still alive over its span. Each item has two layers: its
 * *bottom* is built by a binary rule or from a word, and its *top* is either that or a unary rule
 * over another bottom. Binary rules join tops, by the edges of edges.ts.
 */
import { Block } from '../block';
import { padded } from '../vector';

/** A symbol over a span. */
@unmanaged
export class Item {
  /** Its number in the backbone. */
  symbol: i32;
  /** The factor on building the bottom. 0 forbids it. */
  bottomWeight: f32;
  /** The factor on a unary rule to the top. 0 forbids it. */
  unaryWeight: f32;
  /** A decoder's choice for the bottom: where its children meet. */
  split: i32;
  /** The item whose top is the bottom's left child. */
  left: Item;
  /** The item whose top is the bottom's right child. */
  right: Item;
  /** A decoder's choice for the top: a unary rule, or -1 for the identity. */
  unaryRule: i32;
  /** The item whose bottom is under the top. */
  child: Item;
  /** The decoder's best score for the bottom. */
  bottomScore: f32;
  /** The decoder's best score for the top. */
  topScore: f32;
  /** The item's number in the order of adding, which indexes each pass's table of vectors. */
  id: u32;
}

/** A span's range of Item, or of StoredEdge. */
@unmanaged
export class Cell {
  /** The address of the first. */
  from: usize;
  /** The address after the last. */
  to: usize;
}

@unmanaged
export class Chart {
  /** The length of the sentence. */
  words: i32 = 0;
  /** The symbol that must cover it. */
  goal: i32 = 0;
  /** Cell [start][words + 1] */
  cells: usize = 0;
  /** How many symbols the grammar has. */
  symbols: i32;
  /** i32 [left][right]: the index of a pair of children, or -1. */
  pairs: usize;
  /** i32 [pair + 1]: its first rule. */
  pairRules: usize = 0;
  /** i32 [child + 1]: its first unary rule. */
  unaryRules: usize;
  /** i32 [rule] */
  parents: usize;
  /** Scratch. Item [symbol] of the open cell. */
  open: usize;
  /** Scratch. Edge [pair]: the last that was found. */
  lastEdges: usize;
  /** Scratch. i32: the pairs that have an edge. */
  foundPairs: usize;
  /** Scratch. Edge: all those of one span. */
  edges: usize;
  /** Scratch. A row of the largest block. */
  row: usize;
  /** Scratch. A vector over a parent's substates. */
  parentRow: usize;
  /** Scratch. The outer product of two children's vectors. */
  product: usize;
  /**
   * 0, or for each cell 0 or the address of its filter: a byte for each symbol, which is 0 if its
   * bottom needs a unary rule over it, then one for each unary rule, which is 0 if it is forbidden.
   */
  filters: usize = 0;
  /** The open cell's filter. */
  filter: usize = 0;
  /** 0, or once edges are stored: Cell [start][words + 1], each a range of them. */
  stored: usize = 0;
  /** Once edges are stored: each item's address by its id, or 0 if it is gone. */
  located: usize = 0;
  /** An outside pass strikes out the stored edges with no more posterior than this. */
  leastEdge: f32 = 0;
}

/** How one cell's inside scores are scaled in one pass. */
@unmanaged
export class Scale {
  /** The power of two that they omit. */
  exponent: i32;
  /** What they were multiplied by, to leave that power. */
  factor: f32;
}

/** A stored block, which is expanded on first use so that start-up and memory pay for few. */
@unmanaged
export class StoredBlock extends Block {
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
  /** StoredBlock [rule] */
  blocks: usize;
  /** f32 [256]: the probability of each code. */
  codebook: usize;
  /** A bit for each weight of all the blocks: whether it has a code. */
  present: usize;
  /** For each item, the address of its five vectors. */
  vectors: usize = 0;
  /** Scale [start][words + 1] */
  scales: usize = 0;
  /** 0, or the record of first-split.ts, which then applies the binary rules. */
  firstSplit: usize = 0;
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

export function scaleAt(chart: Chart, pass: Pass, i: i32, j: i32): Scale {
  return changetype<Scale>(pass.scales + <usize>(i * (chart.words + 1) + j) * offsetof<Scale>());
}

/** The power of two that the product of two neighbouring cells' scores omits. */
export function splitScale(chart: Chart, pass: Pass, i: i32, k: i32, j: i32): i32 {
  return scaleAt(chart, pass, i, k).exponent + scaleAt(chart, pass, k, j).exponent;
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
