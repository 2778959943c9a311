/** Reads the best derivation from the costs in the joint model's chart, which keeps no pointers. */
import { RIGHT } from '../dependency/distance.js';
import type { PcfgDerivation } from '../pcfg/pcfg.js';
import type { ScoredDerivation } from '../search/edge-search.js';
import type { RuleIndex } from '../search/rule-index.js';
import type { SentenceCosts } from '../search/sentence-costs.js';

/** As in search/items.ts, except that a top may also be a bottom. */
export type Layer = 'bottom' | 'top' | 'hook';

export interface Edge {
  /** Of the PCFG. */
  state: number;
  /** Its first word. */
  start: number;
  /** The word after its last. */
  end: number;
  /** A head within it, or outside it for a hook. */
  head: number;
}

export class Tracer {
  /** `costOf` is in nats. `rulesOf` lists at least the rules that built a state's edges. */
  constructor(
    private readonly rules: RuleIndex,
    private readonly costs: SentenceCosts,
    private readonly costOf: (layer: Layer, edge: Edge) => number,
    private readonly rulesOf: (state: number) => number[],
  ) {}

  best(): ScoredDerivation | null {
    const { all, firsts } = this.costs.heads;
    const whole = { state: this.rules.root, start: 0, end: firsts.length - 1 };
    const totals = all.map(
      (_, head) => this.costOf('top', { ...whole, head }) + this.costs.root(head),
    );
    const cost = Math.min(...totals);
    if (cost === Infinity) return null;
    return { cost, derivation: this.top({ ...whole, head: totals.indexOf(cost) }) };
  }

  private top(edge: Edge): PcfgDerivation {
    const cost = this.costOf('top', edge);
    if (this.costOf('bottom', edge) === cost) return this.bottom(edge);
    for (const rule of this.rulesOf(edge.state)) {
      if (rule < this.rules.binaries) continue;
      const child = { ...edge, state: this.rules.headChild(rule) };
      const inside = this.costOf('bottom', child);
      if (inside > cost || inside + this.costs.rule(rule, edge.head) !== cost) continue;
      return [...this.bottom(child), rule];
    }
    throw new Error('a top has no rule');
  }

  private bottom(edge: Edge): PcfgDerivation {
    const { rules } = this;
    const { state, start, end, head } = edge;
    if (end - start === 1) return [~state];
    const cost = this.costOf('bottom', edge);
    const after = this.costs.heads.all[head].position + 1;
    const own = { ...edge };
    for (const rule of this.rulesOf(state)) {
      if (rule >= rules.binaries) continue;
      const isRight = rules.side(rule) === RIGHT;
      own.state = rules.headChild(rule);
      for (let split = isRight ? after : start + 1; split < (isRight ? end : after); split++) {
        own.start = isRight ? start : split;
        own.end = isRight ? split : end;
        let children = this.costOf('top', own);
        if (children > cost) continue;
        const span = isRight ? { start: split, end } : { start, end: split };
        const hook = { ...span, state: rules.dependentChild(rule), head };
        children += this.costOf('hook', hook);
        if (children > cost || children + this.costs.rule(rule, head) !== cost) continue;
        const [first, second] = [this.top(own), this.hook(hook)];
        return isRight ? [...first, ...second, rule] : [...second, ...first, rule];
      }
    }
    throw new Error('a bottom has no rule');
  }

  private hook(hook: Edge): PcfgDerivation {
    const { state, start, end } = hook;
    const { firsts } = this.costs.heads;
    const cost = this.costOf('hook', hook);
    for (let head = firsts[start]; head < firsts[end]; head++) {
      const inside = this.costOf('top', { ...hook, head });
      if (inside > cost) continue;
      if (inside + this.costs.attach(hook.head, head, state, start, end) !== cost) continue;
      return this.top({ ...hook, head });
    }
    throw new Error('a hook has no edge');
  }
}
