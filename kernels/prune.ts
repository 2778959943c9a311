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
  TOP_OUTSIDE,
  UNARY,
  bytesOf,
  cellAt,
  int,
  keepItem,
  substatesOf,
  vectorOf,
} from './chart';
import { clear, dot } from './vector';

function outsideOf(layer: usize): usize {
  return layer == UNARY ? TOP_OUTSIDE : BOTTOM_OUTSIDE;
}

/** The posterior of one layer of an item, summed over its substates. */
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
        free = keepItem(item, free);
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

function setGates(
  pass: Pass,
  item: Item,
  layer: usize,
  coarse: Pass,
  map: usize,
  least: f32,
): void {
  const weight = layer == UNARY ? item.unaryWeight : item.bottomWeight;
  if (weight == 0) return;
  const gates = vectorOf(pass, item, outsideOf(layer));
  const inside = map == 0 ? 0 : vectorOf(coarse, item, layer);
  const outside = map == 0 ? 0 : vectorOf(coarse, item, outsideOf(layer));
  for (let x: usize = 0; x < <usize>substatesOf(pass, item); x++) {
    if (map != 0) {
      const o = (<usize>load<u8>(map + x)) << 2;
      if (!(load<f32>(inside + o) * load<f32>(outside + o) > least)) continue;
    }
    store<f32>(gates + (x << 2), weight);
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
        const map = maps == 0 ? 0 : <usize>int(maps, item.symbol);
        store<usize>(pass.vectors + ((<usize>item.id) << 2), free);
        clear(free, 5 * bytesOf(pass, item));
        free += 5 * bytesOf(pass, item);
        setGates(pass, item, BOTTOM, coarse, map, least);
        setGates(pass, item, UNARY, coarse, map, least);
      }
    }
  }
}
