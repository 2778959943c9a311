/**
 * Viterbi inside and outside costs of one sentence under a monolingual projection, in cubic time.
 * A chart has a row of f32 costs by symbol for each span. An item that has no inside cost gets no
 * outside cost either, since no bispan projects to it.
 */
import { f32At, lower, spanAt, u32At } from './spans';

@unmanaged
export class ProjectedRule {
  /** The symbol that it builds. */
  parent: u32;
  /** A binary rule's right child; a unary rule's only one. */
  child: u32;
  /** In nats. */
  cost: f32;
}

@unmanaged
export class Projection {
  /** How many it has. */
  symbols: u32;
  /** The binary rules of left child `s` lie from address `byLeft[s]` up to `byLeft[s + 1]`. */
  byLeft: usize;
  /** The same for the unary rules of each child. */
  byOnlyChild: usize;
}

/** One sentence's tables. */
@unmanaged
export class Charts {
  /** How many words it has. */
  length: u32;
  /** f32 [span][symbol]: infinite at first, except for the leaves. */
  inside: usize;
  /** f32 [span][symbol]: infinite at first. */
  outside: usize;
  /** In each span's row, the symbols that have an inside cost, and then END. Rows are one longer. */
  present: usize;
}

const END: u32 = u32.MAX_VALUE;

@inline
function rowOf(grammar: Projection, chart: usize, start: u32, end: u32): usize {
  return chart + ((<usize>(spanAt(start, end) * grammar.symbols)) << 2);
}

@inline
function presentIn(grammar: Projection, charts: Charts, start: u32, end: u32): usize {
  return charts.present + ((<usize>(spanAt(start, end) * (grammar.symbols + 1))) << 2);
}

/** The empty span's outside cost, in its first column, is that of the whole sentence. */
export function insideOutside(grammar: Projection, charts: Charts): void {
  const n = charts.length;
  for (let width: u32 = 1; width <= n; width++) {
    for (let start: u32 = 0, end = width; end <= n; start++, end++) {
      for (let split = start + 1; split < end; split++) combine(grammar, charts, start, split, end);
      closeUpward(
        grammar,
        rowOf(grammar, charts.inside, start, end),
        presentIn(grammar, charts, start, end),
      );
    }
  }
  store<f32>(charts.outside, load<f32>(rowOf(grammar, charts.inside, 0, n)));
  store<f32>(rowOf(grammar, charts.outside, 0, n), 0);
  for (let width = n; width >= 1; width--) {
    for (let start: u32 = 0, end = width; end <= n; start++, end++) {
      closeDownward(
        grammar,
        rowOf(grammar, charts.outside, start, end),
        presentIn(grammar, charts, start, end),
      );
      for (let split = start + 1; split < end; split++) descend(grammar, charts, start, split, end);
    }
  }
}

function combine(grammar: Projection, charts: Charts, start: u32, split: u32, end: u32): void {
  const parents = rowOf(grammar, charts.inside, start, end);
  const lefts = rowOf(grammar, charts.inside, start, split);
  const rights = rowOf(grammar, charts.inside, split, end);
  for (let at = presentIn(grammar, charts, start, split); load<u32>(at) != END; at += 4) {
    const left = load<u32>(at);
    const inside = f32At(lefts, left);
    const last = u32At(grammar.byLeft, left + 1);
    for (let r = u32At(grammar.byLeft, left); r < last; r += offsetof<ProjectedRule>()) {
      const rule = changetype<ProjectedRule>(r);
      lower(parents, rule.parent, inside + rule.cost + f32At(rights, rule.child));
    }
  }
}

function descend(grammar: Projection, charts: Charts, start: u32, split: u32, end: u32): void {
  const parents = rowOf(grammar, charts.outside, start, end);
  const lefts = rowOf(grammar, charts.inside, start, split);
  const rights = rowOf(grammar, charts.inside, split, end);
  const outsideLefts = rowOf(grammar, charts.outside, start, split);
  const outsideRights = rowOf(grammar, charts.outside, split, end);
  for (let at = presentIn(grammar, charts, start, split); load<u32>(at) != END; at += 4) {
    const left = load<u32>(at);
    const inside = f32At(lefts, left);
    const last = u32At(grammar.byLeft, left + 1);
    for (let r = u32At(grammar.byLeft, left); r < last; r += offsetof<ProjectedRule>()) {
      const rule = changetype<ProjectedRule>(r);
      const above = f32At(parents, rule.parent) + rule.cost;
      const forLeft = above + f32At(rights, rule.child);
      if (forLeft == Infinity) continue;
      lower(outsideLefts, left, forLeft);
      lower(outsideRights, rule.child, above + inside);
    }
  }
}

/** Applies unary rules until none helps, which ends since no cost is negative; lists the symbols. */
function closeUpward(grammar: Projection, inside: usize, present: usize): void {
  let again = true;
  while (again) {
    again = false;
    let at = present;
    for (let child: u32 = 0; child < grammar.symbols; child++) {
      const cost = f32At(inside, child);
      if (cost == Infinity) continue;
      store<u32>(at, child);
      at += 4;
      const last = u32At(grammar.byOnlyChild, child + 1);
      for (let r = u32At(grammar.byOnlyChild, child); r < last; r += offsetof<ProjectedRule>()) {
        const rule = changetype<ProjectedRule>(r);
        if (lower(inside, rule.parent, cost + rule.cost) && rule.parent < child) again = true;
      }
    }
    store<u32>(at, END);
  }
}

function closeDownward(grammar: Projection, outside: usize, present: usize): void {
  let again = true;
  while (again) {
    again = false;
    for (let at = present; load<u32>(at) != END; at += 4) {
      const child = load<u32>(at);
      const last = u32At(grammar.byOnlyChild, child + 1);
      for (let r = u32At(grammar.byOnlyChild, child); r < last; r += offsetof<ProjectedRule>()) {
        const rule = changetype<ProjectedRule>(r);
        if (lower(outside, child, f32At(outside, rule.parent) + rule.cost)) again = true;
      }
    }
  }
}
