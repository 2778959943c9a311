/**
 * The binary rules of a grammar with at most two substates a symbol, which is the grammar after the
 * first split. It meets ten times the edges of any later one, and its blocks are so small that
 * finding the edges would be all the work. So nothing here branches on an edge: two children's outer
 * product is one vector, which is added straight into a slot for their pair of symbols.
 */
import {
  BOTTOM,
  BOTTOM_OUTSIDE,
  Cell,
  Chart,
  Item,
  Pass,
  TOP,
  TOP_OUTSIDE,
  cellAt,
  int,
  powerOfTwo,
  scaleAt,
  splitScale,
  vectorOf,
} from './chart';
import { edgeFactor } from './edges';
import { sumLanes } from '../vector';

@unmanaged
export class FirstSplit {
  /** u32 [left][right]: the pair's slot. Pairs with no rule have spare slots, with no rules. */
  slots: usize;
  /** i32 [slot + 1]: its first rule. */
  slotRules: usize;
  /** u64 [slot]: a bit for each parent of its rules, at the parent's number modulo 64. */
  slotParents: usize;
  /** SlotRule [rule] */
  rules: usize;
  /** u8 [symbol]: 1 if it is ever a left child, plus 2 if it is ever a right one. */
  sides: usize;
  /** v128 [slot]: the sum of the children's outer products. Zero between uses. */
  sums: usize;
  /** u8 [slot]: whether it is listed in `touched`. Zero between uses. */
  marks: usize;
  /** v128 [symbol][2]: scratch for each substate of a parent. Zero between uses. */
  parents: usize;
  /** Scratch. u32: the slots that the open cell's edges use. */
  touched: usize;
  /** CellLists [start][words + 1], zero when a sentence begins. */
  lists: usize = 0;
  /** Where the next of the cells' lists goes. */
  free: usize = 0;
}

/** A binary rule. Its vectors are over (left, right) substates: 00, 01, 10, 11. */
@unmanaged
export class SlotRule {
  /** The weights of the parent's first substate. */
  first: v128;
  /** The weights of its second substate. */
  second: v128;
  /** The address of its slot's vector in `sums`. */
  sum: usize;
  /** The address of its parent's two vectors in `parents`. */
  parent: usize;
  /** The address of its parent's place among the chart's open items. */
  open: usize;
  /** Unused. It keeps the next rule's vectors aligned. */
  padding: u32 = 0;
}

/** An item's top as a left or a right child. */
@unmanaged
export class Child {
  /** The outside scores that it has gathered, by (left, right) substates. */
  outside: v128;
  /** Two f32: the inside scores of its substates. */
  inside: u64;
  /** As a left child, its row of `slots`; as a right child, its offset in a row. */
  key: usize;
  /** The address of the top's outside vector. */
  topOutside: usize;
}

/** What a cell's edges use, and what it offers as children. */
@unmanaged
export class CellLists {
  /** The start of a list of SlotRule addresses: the rules that its edges use. */
  rules: usize;
  /** The end of that list. */
  rulesEnd: usize;
  /** The start of its tops as left Child. */
  lefts: usize;
  /** The end of those, and the start of its tops as right Child. */
  rights: usize;
  /** The end of those. */
  end: usize;
}

@inline
function listsAt(chart: Chart, split: FirstSplit, i: i32, j: i32): CellLists {
  return changetype<CellLists>(
    split.lists + <usize>(i * (chart.words + 1) + j) * offsetof<CellLists>(),
  );
}

@inline
function addTo(at: usize, scores: v128): void {
  v128.store(at, f32x4.add(v128.load(at), scores));
}

@inline
function asLeft(child: usize, factor: f32): v128 {
  const both = v128.load64_zero(child, offsetof<Child>('inside'));
  return f32x4.mul(v128.shuffle<f32>(both, both, 0, 0, 1, 1), f32x4.splat(factor));
}

@inline
function asRight(child: usize): v128 {
  return v128.load64_splat(child, offsetof<Child>('inside'));
}

/** Sums the children's products by slot, and returns the end of the list of touched slots. */
function multiplySplits(chart: Chart, pass: Pass, split: FirstSplit, i: i32, j: i32): usize {
  const exponent = scaleAt(chart, pass, i, j).exponent;
  const sums = split.sums;
  const marks = split.marks;
  let touched = split.touched;
  for (let k = i + 1; k < j; k++) {
    const lefts = listsAt(chart, split, i, k);
    const first = listsAt(chart, split, k, j).rights;
    const end = listsAt(chart, split, k, j).end;
    if (first == end) continue;
    const factor = powerOfTwo(splitScale(chart, pass, i, k, j) - exponent);
    for (let left = lefts.lefts, last = lefts.rights; left < last; left += offsetof<Child>()) {
      const scores = asLeft(left, factor);
      const row = changetype<Child>(left).key;
      for (let right = first; right < end; right += offsetof<Child>()) {
        const slot = load<usize>(row + changetype<Child>(right).key);
        addTo(sums + (slot << 4), f32x4.mul(scores, asRight(right)));
        store<usize>(touched, slot);
        touched += (<usize>load<u8>(marks + slot)) ^ 4;
        store<u8>(marks + slot, 4);
      }
    }
  }
  return touched;
}

/** Clears the touched slots that can have no parent in the cell, and returns the others' end. */
function filterSlots(split: FirstSplit, touched: usize, cell: Cell): usize {
  let open: u64 = 0;
  for (let at = cell.from; at < cell.to; at += offsetof<Item>()) {
    open |= (<u64>(changetype<Item>(at).bottomWeight > 0)) << changetype<Item>(at).symbol;
  }
  const slotParents = split.slotParents;
  const sums = split.sums;
  const marks = split.marks;
  let kept = split.touched;
  for (let at = kept; at < touched; at += 4) {
    const slot = load<usize>(at);
    const isKept = <i32>((load<u64>(slotParents + (slot << 3)) & open) != 0);
    v128.store(sums + (slot << 4), v128.and(v128.load(sums + (slot << 4)), i32x4.splat(-isKept)));
    store<u8>(marks + slot, 0);
    store<usize>(kept, slot);
    kept += (<usize>isKept) << 2;
  }
  return kept;
}

/** Lists the touched slots' rules whose parents are in the open cell. */
function listRules(split: FirstSplit, touched: usize, lists: CellLists): void {
  const rules = split.rules;
  const slotRules = split.slotRules;
  let free = (lists.rules = split.free);
  for (let at = split.touched; at < touched; at += 4) {
    const slot = load<i32>(at);
    const end = rules + <usize>int(slotRules, slot + 1) * offsetof<SlotRule>();
    let rule = rules + <usize>int(slotRules, slot) * offsetof<SlotRule>();
    for (; rule < end; rule += offsetof<SlotRule>()) {
      store<usize>(free, rule);
      free += (<usize>(load<usize>(changetype<SlotRule>(rule).open) != 0)) << 2;
    }
  }
  lists.rulesEnd = split.free = free;
}

/** Builds the bottoms of the open cell. */
export function joinChildren(chart: Chart, pass: Pass, split: FirstSplit, i: i32, j: i32): void {
  const cell = cellAt(chart, i, j);
  const touched = filterSlots(split, multiplySplits(chart, pass, split, i, j), cell);
  const lists = listsAt(chart, split, i, j);
  listRules(split, touched, lists);
  for (let at = lists.rules, end = lists.rulesEnd; at < end; at += 4) {
    const rule = load<SlotRule>(at);
    const children = v128.load(rule.sum);
    addTo(rule.parent, f32x4.mul(children, rule.first));
    addTo(rule.parent + 16, f32x4.mul(children, rule.second));
  }
  for (let at = split.touched; at < touched; at += 4) {
    v128.store(split.sums + (load<usize>(at) << 4), f32x4.splat(0));
  }
  for (let at = cell.from; at < cell.to; at += offsetof<Item>()) {
    const item = changetype<Item>(at);
    const sums = split.parents + ((<usize>item.symbol) << 5);
    const gates = vectorOf(pass, item, BOTTOM_OUTSIDE);
    for (let x: usize = 0; x < 8; x += 4) {
      const score = load<f32>(gates + x) * sumLanes(v128.load(sums + (x << 2)));
      store<f32>(vectorOf(pass, item, BOTTOM) + x, score);
      v128.store(sums + (x << 2), f32x4.splat(0));
    }
  }
}

function listSide(chart: Chart, pass: Pass, split: FirstSplit, i: i32, j: i32, side: u8): usize {
  const cell = cellAt(chart, i, j);
  const step = side == 1 ? (<usize>chart.symbols) << 2 : 4;
  for (let at = cell.from; at < cell.to; at += offsetof<Item>()) {
    const item = changetype<Item>(at);
    const child = changetype<Child>(split.free);
    child.outside = f32x4.splat(0);
    child.inside = load<u64>(vectorOf(pass, item, TOP));
    child.key = (side == 1 ? split.slots : 0) + <usize>item.symbol * step;
    child.topOutside = vectorOf(pass, item, TOP_OUTSIDE);
    split.free +=
      <usize>((load<u8>(split.sides + <usize>item.symbol) & side) != 0) * offsetof<Child>();
  }
  return split.free;
}

/** Offers a finished cell's tops as children. */
export function listChildren(chart: Chart, pass: Pass, split: FirstSplit, i: i32, j: i32): void {
  const lists = listsAt(chart, split, i, j);
  lists.lefts = split.free = (split.free + 15) & ~15;
  lists.rights = listSide(chart, pass, split, i, j, 1);
  lists.end = listSide(chart, pass, split, i, j, 2);
}

/** Gives a cell's tops the outside scores that they have gathered as children. */
export function collectOutside(chart: Chart, split: FirstSplit, i: i32, j: i32): void {
  const lists = listsAt(chart, split, i, j);
  const zero = f32x4.splat(0);
  for (let at = lists.lefts; at < lists.end; at += offsetof<Child>()) {
    const v = changetype<Child>(at).outside;
    const scores =
      at < lists.rights
        ? f32x4.add(v128.shuffle<f32>(v, zero, 0, 2, 4, 4), v128.shuffle<f32>(v, zero, 1, 3, 4, 4))
        : f32x4.add(v128.shuffle<f32>(v, zero, 0, 1, 4, 4), v128.shuffle<f32>(v, zero, 2, 3, 4, 4));
    addTo(changetype<Child>(at).topOutside, scores);
  }
}

/** Sets the parents' vectors to the outside scores of a cell's bottoms, times `factor`. */
function setParents(
  chart: Chart,
  pass: Pass,
  split: FirstSplit,
  i: i32,
  j: i32,
  factor: f32,
): void {
  const cell = cellAt(chart, i, j);
  for (let at = cell.from; at < cell.to; at += offsetof<Item>()) {
    const item = changetype<Item>(at);
    const outside = vectorOf(pass, item, BOTTOM_OUTSIDE);
    const to = split.parents + ((<usize>item.symbol) << 5);
    v128.store(to, f32x4.splat(load<f32>(outside) * item.bottomWeight * factor));
    v128.store(to + 16, f32x4.splat(load<f32>(outside, 4) * item.bottomWeight * factor));
  }
}

/** Passes the outside scores of a cell's bottoms on to their children. */
export function descendChildren(chart: Chart, pass: Pass, split: FirstSplit, i: i32, j: i32): void {
  const lists = listsAt(chart, split, i, j);
  const sums = split.sums;
  setParents(chart, pass, split, i, j, scaleAt(chart, pass, i, j).factor);
  for (let at = lists.rules, end = lists.rulesEnd; at < end; at += 4) {
    const rule = load<SlotRule>(at);
    const first = f32x4.mul(v128.load(rule.parent), rule.first);
    addTo(rule.sum, f32x4.add(first, f32x4.mul(v128.load(rule.parent, 16), rule.second)));
  }
  for (let k = i + 1; k < j; k++) {
    const lefts = listsAt(chart, split, i, k);
    const first = listsAt(chart, split, k, j).rights;
    const end = listsAt(chart, split, k, j).end;
    if (first == end) continue;
    const factor = edgeFactor(chart, pass, i, k, j);
    for (let left = lefts.lefts, last = lefts.rights; left < last; left += offsetof<Child>()) {
      const scores = asLeft(left, factor);
      const row = changetype<Child>(left).key;
      let own = f32x4.splat(0);
      for (let right = first; right < end; right += offsetof<Child>()) {
        const outside = v128.load(sums + (load<usize>(row + changetype<Child>(right).key) << 4));
        own = f32x4.add(own, f32x4.mul(outside, asRight(right)));
        addTo(right, f32x4.mul(outside, scores));
      }
      addTo(left, f32x4.mul(own, f32x4.splat(factor)));
    }
  }
  for (let at = lists.rules, end = lists.rulesEnd; at < end; at += 4) {
    v128.store(load<SlotRule>(at).sum, f32x4.splat(0));
  }
  setParents(chart, pass, split, i, j, 0);
}

/** An edge's posterior, but for the factors of its split, its cell and its parent's weight. */
export function edgePosterior(pass: Pass, rule: i32, parent: Item, left: Item, right: Item): f32 {
  const weights = changetype<SlotRule>(
    changetype<FirstSplit>(pass.firstSplit).rules + <usize>rule * offsetof<SlotRule>(),
  );
  const outside = vectorOf(pass, parent, BOTTOM_OUTSIDE);
  const first = f32x4.mul(v128.load32_splat(outside), weights.first);
  const above = f32x4.add(first, f32x4.mul(v128.load32_splat(outside, 4), weights.second));
  const lefts = v128.load(vectorOf(pass, left, TOP));
  const rights = v128.load64_splat(vectorOf(pass, right, TOP));
  return sumLanes(f32x4.mul(f32x4.mul(above, v128.shuffle<f32>(lefts, lefts, 0, 0, 1, 1)), rights));
}
