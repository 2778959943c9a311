/**
 * Admissible projections of the joint model: each projected step costs the least that it can in any
 * context. The rules' bounds alone are the CFG-only heuristic of Haghighi et al. 2007, section 4.2.
 */
import { refine } from '../backoff.js';
import { tabulate, type DependencyCosts } from '../dependency/costs.js';
import type { Heads } from '../head-words.js';
import { toCost } from '../pcfg/pcfg.js';
import type { JointScorer } from './model.js';

/** A context in which a rule was never seen only makes it less likely than the shorter one does. */
export function cheapestRules({ model, ruleChances }: JointScorer): Float32Array {
  const [tagged, lexical] = model.rules;
  const best = Float64Array.from(ruleChances);
  for (let context = 0; context < tagged.keys.length; context++) {
    const chanceOf = (rule: number): number => refine(tagged, context, rule, ruleChances[rule]);
    const { outcomeStarts, outcomes } = tagged;
    for (const rule of outcomes.subarray(outcomeStarts[context], outcomeStarts[context + 1])) {
      best[rule] = Math.max(best[rule], chanceOf(rule));
    }
    for (let word = lexical.starts[context]; word < lexical.starts[context + 1]; word++) {
      for (let at = lexical.outcomeStarts[word]; at < lexical.outcomeStarts[word + 1]; at++) {
        const rule = lexical.outcomes[at];
        best[rule] = Math.max(best[rule], refine(lexical, word, rule, chanceOf(rule)));
      }
    }
  }
  return Float32Array.from(best, toCost);
}

/** By tag, the states that were seen as dependents with such a head. */
export function dependentStates({ model, pcfg, contexts }: JointScorer): number[][] {
  const byTag = pcfg.tagLabels.map((): number[] => []);
  for (const key of model.words[0].keys) {
    const { state, tag } = contexts.readDependentKey(key);
    byTag[tag].push(state);
  }
  return byTag;
}

/** The cost of the dependent's word, in the state that favours it most. */
export function cheapestDependencies(
  scorer: JointScorer,
  statesByTag: readonly number[][],
  heads: Heads,
): DependencyCosts {
  return tabulate(heads, statesByTag.length, (head, side, dependent) => {
    let best = dependent.likelihood;
    for (const state of statesByTag[dependent.tag]) {
      best = Math.max(best, scorer.wordChance(head, side, state, dependent));
    }
    return toCost(best);
  });
}
