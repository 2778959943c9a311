/**
 * The true grammar, whose best derivation is wanted, by *columns*. A column is one rule with one
 * substate for each child, and has a weight for each substate of the parent. Substates are numbered
 * through all symbols.
 */
import { entry } from './records';

/** One that has a weight above 0. */
@unmanaged
export class Column {
  /** The left child's substate, or -1 for a unary rule. */
  left: i32;
  /** The right child's substate, or the only child's. */
  right: i32;
  /** The next Column of its bucket, or 0. */
  next: usize;
  /** The parent's symbol. */
  parent: usize;
  /** Its number in the backbone. */
  rule: i32;
  /** The address of the first parent substate's weight, an f32. */
  weights: usize;
  /** How many bytes apart the parent substates' weights are. */
  step: usize;
  /** The greatest of them. */
  heaviest: f32;
}

/** One rule's weights, as src/grammar/blocks.ts lays them out. */
@unmanaged
export class Block {
  /** Its number in the backbone. */
  rule: i32;
  /** The parent's symbol. */
  parent: usize;
  /** The left child's first substate, or -1 for a unary rule. */
  left: i32;
  /** The right child's first substate, or the only child's. */
  right: i32;
  /** u16 [quad]: left << 8 | first right, each counted from the first substate. */
  quads: usize;
  /** How many there are. */
  count: usize;
  /** f32 [parent substate][quad][4] */
  weights: usize;
}

@unmanaged
export class TrueGrammar {
  /** What is added to the cost of each binary step, so that none is negative. */
  binaryShift: f64 = 0;
  /** The same for each unary step. */
  unaryShift: f64 = 0;
  /** u32 [substate]: its symbol. */
  symbols: usize;
  /** u32 [symbol]: its first substate; and at last their number. */
  offsets: usize;
  /** A hash table by the children: each bucket's first Column, or 0. */
  buckets: usize;
  /** The base-2 log of the number of buckets, at least 1. */
  bits: u32;
  /** Scratch for rescoring, all 0 between spans: by symbol, the first Survivor that is being built. */
  open: usize;
}

@inline
export function bucketOf(grammar: TrueGrammar, left: i32, right: i32): usize {
  const hash = <u32>((left << 16) ^ right) * 0x9e3779b1;
  return grammar.buckets + ((hash >>> (32 - grammar.bits)) << 2);
}

@inline
export function substatesOf(grammar: TrueGrammar, symbol: usize): usize {
  return entry(grammar.offsets, symbol + 1) - entry(grammar.offsets, symbol);
}

/** `p` is the parent's substate, counted from its symbol's first. */
@inline
export function weightOf(column: Column, p: usize): f64 {
  return load<f32>(column.weights + p * column.step);
}

/**
 * Makes a block's columns from `to` on, and returns where they end. It puts them in the grammar's
 * buckets, and raises its shifts as far as they need.
 */
export function addColumns(grammar: TrueGrammar, block: Block, to: usize): usize {
  const parents = substatesOf(grammar, block.parent);
  const step = block.count << 4;
  for (let c: usize = 0; c < block.count << 2; c++) {
    const weights = block.weights + (c << 2);
    let heaviest: f32 = 0;
    for (let at = weights, end = weights + parents * step; at < end; at += step) {
      if (load<f32>(at) > heaviest) heaviest = load<f32>(at);
    }
    if (heaviest == 0) continue;
    const quad = <i32>load<u16>(block.quads + ((c >> 2) << 1));
    const column = changetype<Column>(to);
    column.left = block.left < 0 ? -1 : block.left + (quad >> 8);
    column.right = block.right + (quad & 255) + <i32>(c & 3);
    column.parent = block.parent;
    column.rule = block.rule;
    column.weights = weights;
    column.step = step;
    column.heaviest = heaviest;
    const bucket = bucketOf(grammar, column.left, column.right);
    column.next = load<usize>(bucket);
    store<usize>(bucket, to);
    to += offsetof<Column>();
    if (heaviest <= 1) continue;
    const shift = Math.log(heaviest);
    if (block.left < 0) grammar.unaryShift = max(grammar.unaryShift, shift);
    else grammar.binaryShift = max(grammar.binaryShift, shift);
  }
  return to;
}
