/**
 * Fires deduction rules over spans. Each has two antecedents and a conclusion, which are the parent
 * and the two children of a grammar rule in some order; or one antecedent, for a unary rule.
 * A rule fires when the later of its antecedents becomes final: that one is its *trigger*, and
 * the other the *partner*. src/search/parsing/rule-index.ts lays out the grammar for each order.
 */
import { NONE } from '../agenda/agenda';
import { Chart, cellOf, conclude, estimateOf, finalize, isFinal, keyOf, weightAt } from './chart';
import { Group, LEFT, PARENT, RIGHT, RUN_BYTES, Rule } from './rules';

export { conclude } from './chart';

function concludeRun(chart: Chart, cell: u32, run: usize, sum: f64, first: u32, second: u32): void {
  for (let lane: u32 = 0; lane < 4; lane++) {
    const state = load<u32>(run) + lane;
    const weight = sum + load<f32>(run + (lane << 2), 4);
    if (weight < load<f64>(weightAt(chart, cell, state))) {
      conclude(chart, cell, state, weight, first, second);
    }
  }
}

/** Whether a run improves any of a cell's weights. Nearly none does. */
@inline
function improves(run: usize, sums: v128, weights: usize): bool {
  const known = weights + (load<u32>(run) << 3);
  const low = f64x2.add(sums, f64x2.promote_low_f32x4(v128.load64_zero(run, 4)));
  const high = f64x2.add(sums, f64x2.promote_low_f32x4(v128.load64_zero(run, 12)));
  return v128.any_true(
    v128.or(f64x2.lt(low, v128.load(known)), f64x2.lt(high, v128.load(known, 16))),
  );
}

/** The first state that can cover the span between two positions. */
@inline
function firstState(chart: Chart, a: i32, b: i32): i32 {
  return abs(a - b) > 1 ? chart.tagStates : 0;
}

function fireUnary(chart: Chart, group: Group, i: i32, j: i32, weight: f64, key: u32): u32 {
  const least = firstState(chart, i, j);
  for (let run = group.runs; load<i32>(run) >= least; run += RUN_BYTES) {
    concludeRun(chart, cellOf(i, j), run, weight, key, NONE);
  }
  return least ? group.phraseRules : group.rules;
}

/** The partner is over `a` and `third`, and the conclusion over `b` and `third`. */
function join(rule: Rule, groups: usize, a: i32, b: i32, third: i32, weight: f64, key: u32): u32 {
  const partners = weightAt(rule.partners, cellOf(a, third), 0);
  const partnerKeys = keyOf(rule.partners, cellOf(a, third), 0);
  const leastPartner = firstState(rule.partners, a, third);
  const chart = rule.conclusions;
  const cell = cellOf(b, third);
  const weights = weightAt(chart, cell, 0);
  const least = firstState(chart, b, third);
  let built: u32 = 0;
  for (let at = groups; load<i32>(at) >= leastPartner; at += offsetof<Group>()) {
    const group = changetype<Group>(at);
    const partner = load<f64>(partners + (group.partner << 3));
    if (!isFinal(partner)) continue;
    const sum = weight - partner;
    for (let run = group.runs; load<i32>(run) >= least; run += RUN_BYTES) {
      if (improves(run, f64x2.splat(sum), weights)) {
        concludeRun(chart, cell, run, sum, key, partnerKeys + group.partner);
      }
    }
    built += select<u32>(group.phraseRules, group.rules, least);
  }
  return built;
}

/** The trigger is over i..j. The other two spans join those ends to a third position. */
function fireBinary(rule: Rule, groups: usize, i: i32, j: i32, weight: f64, key: u32): u32 {
  const partners = rule.partners;
  const first = rule.trigger == LEFT ? j + 1 : rule.trigger == RIGHT ? 0 : i + 1;
  const last = rule.trigger == LEFT ? partners.words : rule.trigger == RIGHT ? i - 1 : j - 1;
  const sharesStart = rule.partner == LEFT || (rule.partner == PARENT && rule.trigger == LEFT);
  const shared = sharesStart ? i : j;
  let built: u32 = 0;
  for (let third = first; third <= last; third++) {
    if (load<u32>(partners.counts + (cellOf(shared, third) << 2)) == 0) continue;
    built += join(rule, groups, shared, i + j - shared, third, weight, key);
  }
  return built;
}

/** Makes an item final, and draws every conclusion that it completes. Returns how many. */
export function settle(chart: Chart, i: i32, j: i32, state: u32): f64 {
  const weight = finalize(chart, cellOf(i, j), state);
  const key = keyOf(chart, cellOf(i, j), state);
  let built: f64 = 0;
  for (let at = chart.rules; at != 0; at = load<u32>(at)) {
    const rule = changetype<Rule>(at);
    const groups = load<u32>(rule.groups + (state << 2));
    if (load<i32>(groups) < 0) continue;
    built += changetype<usize>(rule.partners)
      ? fireBinary(rule, groups, i, j, weight, key)
      : fireUnary(chart, changetype<Group>(groups), i, j, weight, key);
  }
  return built;
}

/** Settles a span's items in the order of their states, or the reverse. Returns as `settle`. */
export function sweep(chart: Chart, i: i32, j: i32, downward: bool): f64 {
  const cell = cellOf(i, j);
  let built: f64 = 0;
  for (let s: u32 = 0; s < chart.states; s++) {
    const state = downward ? chart.states - 1 - s : s;
    const priority = load<f64>(weightAt(chart, cell, state)) + estimateOf(chart, cell, state);
    if (priority < Infinity) built += settle(chart, i, j, state);
  }
  return built;
}
