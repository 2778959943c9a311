/**
 * Relaxed projections: each coarse rule or word weighs as much as the heaviest that maps to it, so
 * no derivation scores more than its projection, and coarse scores are safe as A* heuristics.
 * Taking a maximum rounds nothing. One pass over the rules. Pauls and Klein 2009, section 2.2.
 */
import { EspalierError } from '../base/errors.js';
import { offsetsOf, type Backbone } from './backbone.js';
import { joinSubstates, type Blocks, type SubstateMap } from './blocks.js';
import { mapBetween, type Refinement } from './projection.js';

/** A relaxed projection of a target grammar. At the target's own level it is the target. */
class Relaxation {
  private readonly offsets: Uint32Array;
  private readonly relaxed = new Float64Array(256);

  constructor(
    readonly level: number,
    /** Weights, which are no longer probabilities: a substate's rules may sum to more than 1. */
    readonly rules: Blocks,
    /** From the target's substates to these. */
    readonly map: SubstateMap,
    targetSubstates: Uint16Array,
  ) {
    this.offsets = offsetsOf(targetSubstates);
  }

  /**
   * A word's weight in each of a tag's substates here, given `scores` by the target's substates.
   * The result is overwritten by the next call.
   */
  word(tag: number, scores: ArrayLike<number>): Float64Array {
    const { offsets, map, relaxed } = this;
    relaxed.fill(0, 0, this.rules.substates[tag]);
    for (let x = offsets[tag]; x < offsets[tag + 1]; x++) {
      relaxed[map[x]] = Math.max(relaxed[map[x]], scores[x - offsets[tag]]);
    }
    return relaxed;
  }
}

/** The heaviest rule of each class that `map` joins. `substates` counts the classes by symbol. */
function relaxRules(
  backbone: Backbone,
  fine: Blocks,
  substates: Uint16Array,
  map: SubstateMap,
): Blocks {
  return joinSubstates(backbone, fine, substates, map, 0, Math.max);
}

/**
 * The relaxations of `target` at the given levels, from coarse to fine and without repeats.
 * Level 0 has no substates, and level `hierarchy.length` is the target. Each relaxes all after it.
 */
export function relaxLevels(
  backbone: Backbone,
  target: Blocks,
  hierarchy: readonly Refinement[],
  levels: readonly number[],
): Relaxation[] {
  const final = hierarchy.length;
  const relaxations: Relaxation[] = [];
  let [rules, finer] = [target, final];
  for (const level of [...new Set(levels)].sort((a, b) => b - a)) {
    if (!Number.isInteger(level) || level < 0 || level > final) {
      throw new EspalierError('bad-option', `the grammar has levels 0 to ${final}, not ${level}`);
    }
    if (level < final) {
      const step = mapBetween(hierarchy, rules.substates, finer, level);
      rules = relaxRules(backbone, rules, hierarchy[level].coarseSubstates, step);
    }
    const map = mapBetween(hierarchy, target.substates, final, level);
    relaxations.unshift(new Relaxation(level, rules, map, target.substates));
    finer = level;
  }
  return relaxations;
}
