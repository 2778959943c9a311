/**
 * From one pass to the next: removes unlikely items, and lays out the next pass's vectors with
 * gates open only on the refinements of likely substates. Petrov and Klein 2007, section 3.3.
 */
import {
  BOTTOM,
  BOTTOM_OUTSIDE,
  Chart,
  Item,
  Pass,
  TOP,
  TOP_OUTSIDE,
  UNARY,
  bytesOf,
  cellAt,
  int,
  keepItem,
  substatesOf,
  vectorOf,
} from './chart';
import { dot, padded } from '../vector';

function outsideOf(layer: usize): usize {
  return layer == UNARY ? TOP_OUTSIDE : BOTTOM_OUTSIDE;
}

/** The posterior of one layer of an item, summed over its substates. */
@inline
export function posterior(pass: Pass, item: Item, layer: usize): f32 {
  const outside = vectorOf(pass, item, outsideOf(layer));
  return dot(vectorOf(pass, item, layer), outside, bytesOf(pass, item));
}

/** Forbids the layers whose posterior is at most `threshold`. Returns the number of items left. */
export function prune(chart: Chart, pass: Pass, threshold: f32): i32 {
  let left = 0;
  for (let i = 0; i < chart.words; i++) {
    for (let j = i + 1; j <= chart.words; j++) {
      const cell = cellAt(chart, i, j);
      let free = cell.from;
      for (let at = cell.from; at < cell.to; at += offsetof<Item>()) {
        const item = changetype<Item>(at);
        if (!(posterior(pass, item, BOTTOM) > threshold)) item.bottomWeight = 0;
        if (!(posterior(pass, item, UNARY) > threshold)) item.unaryWeight = 0;
        free = keepItem(chart, item, free);
      }
      cell.to = free;
      left += <i32>((free - cell.from) / offsetof<Item>());
    }
  }
  return left;
}

/** The bytes that `layOut` will take. */
export function measure(chart: Chart, pass: Pass): f64 {
  let bytes: f64 = 0;
  for (let i = 0; i < chart.words; i++) {
    for (let j = i + 1; j <= chart.words; j++) {
      const cell = cellAt(chart, i, j);
      for (let at = cell.from; at < cell.to; at += offsetof<Item>()) {
        bytes += <f64>(5 * bytesOf(pass, changetype<Item>(at)));
      }
    }
  }
  return bytes;
}

/** Opens the gates of one layer, at `gates`, on the substates whose projections are likely. */
function narrowGates(
  gates: usize,
  substates: i32,
  weight: f32,
  coarse: Pass,
  item: Item,
  layer: usize,
  map: usize,
  least: f32,
): void {
  const inside = vectorOf(coarse, item, layer);
  const outside = vectorOf(coarse, item, outsideOf(layer));
  for (let x: usize = 0; x < <usize>substates; x++) {
    const o = (<usize>load<u8>(map + x)) << 2;
    const isLikely = load<f32>(inside + o) * load<f32>(outside + o) > least;
    store<i32>(gates + (x << 2), reinterpret<i32>(weight) & -(<i32>isLikely));
  }
}

/** Clears an item's vectors at `at`, but for gates that are open on every substate. */
@inline
function openGates(item: Item, at: usize, substates: i32, bytes: usize): void {
  let lanes = i32x4(0, 1, 2, 3);
  for (const end = at + bytes; at < end; at += 16, lanes = i32x4.add(lanes, i32x4.splat(4))) {
    const real = i32x4.lt_s(lanes, i32x4.splat(substates));
    v128.store(at + BOTTOM * bytes, f32x4.splat(0));
    v128.store(at + UNARY * bytes, f32x4.splat(0));
    v128.store(at + TOP * bytes, f32x4.splat(0));
    v128.store(at + BOTTOM_OUTSIDE * bytes, v128.and(f32x4.splat(item.bottomWeight), real));
    v128.store(at + TOP_OUTSIDE * bytes, v128.and(f32x4.splat(item.unaryWeight), real));
  }
}

/**
 * Gives every item its vectors, from `free` on. `maps` holds for each symbol the address of its
 * substates' projections (u8) into `coarse`; if it is 0, every gate opens.
 */
export function layOut(
  chart: Chart,
  pass: Pass,
  free: usize,
  coarse: Pass,
  maps: usize,
  least: f32,
): void {
  for (let i = 0; i < chart.words; i++) {
    for (let j = i + 1; j <= chart.words; j++) {
      const cell = cellAt(chart, i, j);
      for (let at = cell.from; at < cell.to; at += offsetof<Item>()) {
        const item = changetype<Item>(at);
        const substates = substatesOf(pass, item);
        const bytes = padded(substates);
        store<usize>(pass.vectors + ((<usize>item.id) << 2), free);
        openGates(item, free, substates, bytes);
        for (let layer = BOTTOM; maps != 0 && layer <= UNARY; layer++) {
          const weight = layer == UNARY ? item.unaryWeight : item.bottomWeight;
          if (weight == 0) continue;
          const gates = free + outsideOf(layer) * bytes;
          const map = <usize>int(maps, item.symbol);
          narrowGates(gates, substates, weight, coarse, item, layer, map, least);
        }
        free += 5 * bytes;
      }
    }
  }
}
