/** Runs one of the agenda searches on sentences. */
import type { Word } from '../../chart/words.js';
import type { Meter } from '../meter.js';
import { Deduction, type Procedure, type SearchDefinition } from './deduction.js';
import { readDerivation, type AgendaDerivation } from './derivation.js';
import type { LayeredGrammar } from './layered-grammar.js';
import type { Hierarchy } from './levels.js';
import type { StateGrammar } from './state-grammar.js';

export class AgendaParser {
  readonly deduction = new Deduction();
  private readonly procedure: Procedure;
  private readonly target: LayeredGrammar;

  constructor(
    private readonly levels: Hierarchy,
    search: SearchDefinition,
  ) {
    const grammars = levels.map(({ grammar }) => grammar);
    this.target = grammars.at(-1) as LayeredGrammar;
    this.procedure = search(this.deduction, grammars);
    this.procedure.target.mark('traced');
  }

  /**
   * A derivation with the natural log of its probability, or null if there is none.
   * The meter throws when its budget is spent.
   */
  search(words: readonly Word[], meter: Meter): (AgendaDerivation & { score: number }) | null {
    const { deduction, procedure, target } = this;
    deduction.begin(words.length, meter);
    const costs = new Map<StateGrammar, Float64Array[]>();
    for (const level of this.levels)
      costs.set(
        level.grammar,
        words.map((word) => level.wordCosts(word)),
      );
    let added = target.shiftOver(words.length);
    words.forEach((_, i) => (added += this.shift([...costs.values()].map((level) => level[i]))));
    deduction.wordCosts = costs;
    procedure.parse();
    const root = deduction.root(procedure.target);
    const cost = procedure.target.weight(root);
    if (cost === Infinity) return null;
    return {
      ...readDerivation(deduction.agenda, procedure.target, target, root),
      score: added - cost,
    };
  }

  /**
   * Every derivation has each word once, so a word's costs may all be shifted, alike in every level.
   * Its cheapest is made 0, which is the only heuristic that the coarsest level has. A search with one
   * level is to have none, so there only a negative cost is raised. Returns what was added.
   */
  private shift(levels: readonly Float64Array[]): number {
    // Callbacks would box each cost.
    let cheapest = Infinity;
    for (const costs of levels) {
      for (let state = 0; state < costs.length; state++)
        cheapest = Math.min(cheapest, costs[state]);
    }
    const isShifted = cheapest < (levels.length > 1 ? Infinity : 0);
    const shift = isShifted ? 0 - cheapest : 0;
    for (const costs of levels) {
      for (let state = 0; state < costs.length; state++) costs[state] += shift;
    }
    return shift;
  }
}
