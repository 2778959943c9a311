/**
 * Recovers what the text form drops of the unary rules. It gives, for each pair of substates, the
 * best chain of one or two rules. Parsing wants the sum of those chains, and the symbol between.
 */
import { tooLarge, type BerkeleyRule, type BerkeleySymbol } from './grammar.js';

export interface DenseRule extends BerkeleyRule {
  /** [left][right][parent] */
  values: Float64Array;
}

/** Room for the rounding of a probability that was written in decimals. */
const TOLERANCE = 1 + 1e-6;
/** Multiplications in one sweep over all chains. Five cycles on MASC need 40 million. */
const MAX_STEPS = 5e9;

export function denseRule(
  rule: Omit<BerkeleyRule, 'read'>,
  symbols: readonly BerkeleySymbol[],
): DenseRule {
  const [parents, lefts, rights] = [rule.parent, rule.left, rule.right].map((symbol) =>
    symbol < 0 ? 1 : symbols[symbol].substates,
  );
  const values = new Float64Array(lefts * rights * parents);
  const byParent = new Float64Array(parents);
  return {
    ...rule,
    values,
    read(visit) {
      for (let pair = 0, at = 0; pair < lefts * rights; pair++) {
        for (let x = 0; x < parents; x++) byParent[x] = values[at++];
        visit(Math.floor(pair / rights), pair % rights, byParent);
      }
    },
  };
}

/** Calls `visit` with each chain of two rules that joins the same symbols as a third. */
function forEachChain(
  rules: readonly DenseRule[],
  visit: (whole: number, upper: DenseRule, lower: DenseRule) => void,
): void {
  const byParent = new Map<number, Map<number, DenseRule>>();
  for (const rule of rules) {
    byParent.set(
      rule.parent,
      (byParent.get(rule.parent) ?? new Map<number, DenseRule>()).set(rule.right, rule),
    );
  }
  let steps = 0;
  rules.forEach(({ parent, right, values }, whole) => {
    for (const [via, upper] of byParent.get(parent)!) {
      const lower = byParent.get(via)?.get(right);
      steps +=
        10 + (lower ? Math.sqrt(values.length * upper.values.length * lower.values.length) : 0);
      if (steps > MAX_STEPS) throw tooLarge(`${MAX_STEPS} chains of unary rules`);
      if (lower) visit(whole, upper, lower);
    }
  });
}

/** Calls `visit` with the probability of each chain of substates, and its place in a rule. */
function multiply(
  upper: DenseRule,
  lower: DenseRule,
  middles: number,
  visit: (place: number, probability: number) => void,
): void {
  const parents = upper.values.length / middles;
  lower.values.forEach((below, i) => {
    const [place, from] = [Math.floor(i / middles) * parents, (i % middles) * parents];
    for (let x = 0; below > 0 && x < parents; x++) visit(place + x, below * upper.values[from + x]);
  });
}

export function sumChains(
  best: readonly DenseRule[],
  symbols: readonly BerkeleySymbol[],
): DenseRule[] {
  const copy = (rule: DenseRule): DenseRule => {
    const copied = denseRule(rule, symbols);
    copied.values.set(rule.values);
    return copied;
  };
  // What some chain of two accounts for was no rule of the grammar itself.
  const direct = best.map(copy);
  forEachChain(best, (whole, upper, lower) => {
    const { values } = direct[whole];
    multiply(upper, lower, symbols[upper.right].substates, (place, probability) => {
      if (values[place] <= probability * TOLERANCE) values[place] = 0;
    });
  });
  const sums = direct.map(copy);
  const heaviest = direct.map(({ values }) => values.reduce((sum, value) => sum + value, 0));
  forEachChain(direct, (whole, upper, lower) => {
    const { values } = sums[whole];
    let weight = 0;
    multiply(upper, lower, symbols[upper.right].substates, (place, probability) => {
      values[place] += probability;
      weight += probability;
    });
    if (weight > heaviest[whole]) [heaviest[whole], sums[whole].via] = [weight, upper.right];
  });
  sums.forEach(({ values }, rule) => {
    values.forEach((value, place) => (values[place] = Math.max(value, best[rule].values[place])));
  });
  return sums;
}
