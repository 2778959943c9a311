/**
 * What each objective scores a rule over a span, from the rule's posterior in each grammar of a
 * product. Petrov and Klein 2007, figure 3; Petrov 2010. Every span has exactly one unary rule,
 * which may be the identity. Needs the inside and outside scores of each pass.
 */
import { Block, applyOutside, leftOffset, rightOffset } from '../block';
import {
  BOTTOM,
  Chart,
  Item,
  Pass,
  TOP,
  TOP_OUTSIDE,
  UNARY,
  blockOf,
  bytesOf,
  int,
  parentOf,
  scaleAt,
  unaryParentOf,
  vectorOf,
} from './chart';
import { Edge, edgeFactor } from './edges';
import { gather } from './inside';
import { ruleOutside, scatter } from './outside';
import { posterior } from './prune';
import { dot, scale, sumLanes } from '../vector';

/** The objectives. This one scores a rule by the log of its posterior. */
export const LOG_POSTERIOR = 0;
/** By its posterior. */
export const SUM = 1;
/** By the log of its share of its parent's posterior. */
export const VARIATIONAL = 2;
/** As LOG_POSTERIOR, with unary rules scored as the Berkeley Parser scores them. */
export const BERKELEY = 3;

@unmanaged
export class Decoder {
  /** LOG_POSTERIOR, SUM, VARIATIONAL or BERKELEY. */
  objective: i32;
  /** u32 [count]: the address of each grammar's Pass. */
  passes: usize;
  /** How many grammars there are. */
  count: i32;
  /** Substates with a posterior of at most this count for nothing. */
  least: f32;
}

/** A posterior counts as at least this, so that a later grammar's zero cannot leave no tree. */
const FLOOR: f32 = 1e-20;

function passAt(decoder: Decoder, index: i32): Pass {
  return changetype<Pass>(<usize>int(decoder.passes, index));
}

/** One grammar's part of a score. What the first grammar cannot build is in no tree. */
function term(decoder: Decoder, grammar: i32, rule: f32, parent: f32): f32 {
  if (grammar == 0 && !(rule > 0)) return -Infinity;
  if (decoder.objective == SUM) return rule;
  const share = decoder.objective == VARIATIONAL ? rule / parent : rule;
  return Mathf.log(share > FLOOR ? min<f32>(share, 1) : FLOOR);
}

/** A score that only falls is dropped once it is down to `best`. */
function barFor(decoder: Decoder, best: f32): f32 {
  return decoder.objective == SUM ? -Infinity : best;
}

/** The sum of row * left * right over a block's quads. */
function weighChildren(block: Block, row: usize, left: usize, right: usize): f32 {
  let sum = f32x4.splat(0);
  for (let q = block.quads, end = row + block.bytes; row < end; q += 2, row += 16) {
    const quad = <u32>load<u16>(q);
    const share = f32x4.mul(v128.load(row), v128.load32_splat(left + leftOffset(quad)));
    sum = f32x4.add(sum, f32x4.mul(share, v128.load(right + rightOffset(quad))));
  }
  return sumLanes(sum);
}

export function wordScore(decoder: Decoder, item: Item): f32 {
  let score: f32 = 0;
  for (let g = 0; g < decoder.count; g++) {
    const tag = posterior(passAt(decoder, g), item, BOTTOM);
    score += term(decoder, g, tag, tag);
  }
  return score;
}

/**
 * Gives each edge in the list that ends at `last` the score of the best subtree that joins its
 * children by `rule`. An edge that cannot beat `best` is left with some score that does not.
 */
export function scoreEdges(
  chart: Chart,
  decoder: Decoder,
  rule: i32,
  last: usize,
  i: i32,
  j: i32,
  best: f32,
): void {
  const parent = changetype<Item>(parentOf(chart, rule));
  const bar = barFor(decoder, best);
  for (let at = last; at != 0; at = changetype<Edge>(at).previous) {
    const edge = changetype<Edge>(at);
    edge.score = edge.left.topScore + edge.right.topScore;
  }
  for (let g = 0; g < decoder.count; g++) {
    const pass = passAt(decoder, g);
    const rescaled = scaleAt(chart, pass, i, j).factor;
    const whole: f32 = decoder.objective == VARIATIONAL ? posterior(pass, parent, BOTTOM) : 1;
    let ready = false;
    let likely = false;
    for (let at = last; at != 0; at = changetype<Edge>(at).previous) {
      const edge = changetype<Edge>(at);
      if (edge.score <= bar) continue;
      if (!ready) likely = ruleOutside(chart, pass, rule, parent, BOTTOM, rescaled, decoder.least);
      ready = true;
      let weight: f32 = 0;
      if (likely) {
        const left = vectorOf(pass, edge.left, TOP);
        const right = vectorOf(pass, edge.right, TOP);
        weight = weighChildren(blockOf(pass, rule), chart.row, left, right);
      }
      edge.score += term(decoder, g, weight * edgeFactor(chart, pass, i, edge.split, j), whole);
    }
  }
}

/** The sum of `chart.row` times the child's scores, after a unary rule's outside step. */
function weighChild(chart: Chart, block: Block, child: usize): f32 {
  gather(block, child, 0, chart.product);
  return dot(chart.row, chart.product, block.bytes);
}

/** The posterior of a unary rule or, for rule -1, of having none. */
export function unaryPosterior(
  chart: Chart,
  decoder: Decoder,
  grammar: i32,
  rule: i32,
  top: Item,
  child: Item,
): f32 {
  const pass = passAt(decoder, grammar);
  const inside = vectorOf(pass, child, BOTTOM);
  if (rule < 0) return dot(inside, vectorOf(pass, top, TOP_OUTSIDE), bytesOf(pass, top));
  if (!ruleOutside(chart, pass, rule, top, UNARY, 1, decoder.least)) return 0;
  return weighChild(chart, blockOf(pass, rule), inside);
}

/**
 * The Berkeley Parser keeps one inside and one outside score for both layers of an item, so its
 * figure for a unary rule counts longer chains too and can exceed 1. It charges nothing for having none.
 */
function berkeleyUnary(chart: Chart, pass: Pass, rule: i32, top: Item, child: Item): f32 {
  if (rule < 0) return 0;
  const bytes = bytesOf(pass, top);
  scale(chart.parentRow, vectorOf(pass, top, TOP_OUTSIDE), 1, bytes);
  const end = int(chart.unaryRules, top.symbol + 1);
  for (let upper = int(chart.unaryRules, top.symbol); upper < end; upper++) {
    const above = changetype<Item>(unaryParentOf(chart, upper));
    if (changetype<usize>(above) == 0) continue;
    applyOutside(blockOf(pass, upper), vectorOf(pass, above, TOP_OUTSIDE), chart.row);
    scatter(blockOf(pass, upper), chart.row, chart.parentRow, 0);
  }
  const block = blockOf(pass, rule);
  applyOutside(block, chart.parentRow, chart.row);
  return Mathf.log(weighChild(chart, block, vectorOf(pass, child, TOP)));
}

/** The score of the best subtree with this unary rule on top, if that can beat `best`. */
export function unaryScore(
  chart: Chart,
  decoder: Decoder,
  rule: i32,
  top: Item,
  child: Item,
  best: f32,
): f32 {
  let score = child.bottomScore;
  if (decoder.objective == BERKELEY) {
    return score + berkeleyUnary(chart, passAt(decoder, 0), rule, top, child);
  }
  for (let g = 0; g < decoder.count && score > barFor(decoder, best); g++) {
    const pass = passAt(decoder, g);
    const outside = vectorOf(pass, top, TOP_OUTSIDE);
    const whole = dot(vectorOf(pass, top, TOP), outside, bytesOf(pass, top));
    score += term(decoder, g, unaryPosterior(chart, decoder, g, rule, top, child), whole);
  }
  return score;
}
