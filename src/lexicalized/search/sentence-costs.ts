/** What a lexicalized model charges for each step of a derivation of one sentence. */
import { RIGHT } from '../dependency/distance.js';
import { headNumber, type Heads } from '../head-words.js';
import type { PcfgDerivation } from '../pcfg/pcfg.js';
import type { RuleIndex } from './rule-index.js';

/** In nats, at least 0, on the PCFG's grid. Heads are numbers in `heads`. */
export interface SentenceCosts {
  /** The sentence's heads. */
  heads: Heads;
  /** Of one of a head's `states`. */
  word(head: number, index: number): number;
  rule(rule: number, head: number): number;
  /** Of making a finished edge, with this state and span, a dependent of `head`. */
  attach(head: number, dependent: number, state: number, start: number, end: number): number;
  /** Of making a head that of the sentence. */
  root(head: number): number;
}

export function derivationCost(
  derivation: PcfgDerivation,
  rules: RuleIndex,
  costs: SentenceCosts,
): number {
  const stack: { head: number; start: number; end: number }[] = [];
  let total = 0;
  for (const rule of derivation) {
    if (rule < 0) {
      const start = stack.at(-1)?.end ?? 0;
      const head = headNumber(costs.heads, start, ~rule);
      total += costs.word(head, costs.heads.all[head].states.indexOf(~rule));
      stack.push({ head, start, end: start + 1 });
      continue;
    }
    if (rule >= rules.binaries) {
      total += costs.rule(rule, stack.at(-1)!.head);
      continue;
    }
    const [left, right] = stack.splice(-2);
    const [{ head }, other] = rules.side(rule) === RIGHT ? [left, right] : [right, left];
    total += costs.rule(rule, head);
    total += costs.attach(head, other.head, rules.dependentChild(rule), other.start, other.end);
    stack.push({ head, start: left.start, end: right.end });
  }
  return total + costs.root(stack[0].head);
}
