/** The leaves of a lexicalized grammar that a pair's words match. They cost nothing: the rules do. */
import { LEAF, NOTHING, RARE_WORD, SOURCE, type SynchronousGrammar } from '../grammar.js';
import type { WordPair } from '../pair.js';
import { lowerForm } from '../spelling.js';
import type { LeafCandidate } from './leaves.js';

export class TerminalIndex {
  /** By side, the leaves of each word. A source word has one for each of its tags. */
  private readonly leaves = [new Map<string, number[]>(), new Map<string, number[]>()];

  /** `terminals` has each leaf symbol's word. */
  constructor({ roles, sides }: SynchronousGrammar, terminals: readonly string[]) {
    terminals.forEach((word, symbol) => {
      if (roles[symbol] !== LEAF) return;
      const ofSide = this.leaves[sides[symbol] === SOURCE ? 0 : 1];
      ofSide.set(word, [...(ofSide.get(word) ?? []), symbol]);
    });
  }

  leavesOf({ source, target }: WordPair): LeafCandidate[] {
    return [source, target].flatMap((words, side) =>
      words.flatMap((word, at) => {
        const symbols =
          this.leaves[side].get(lowerForm(word)) ?? this.leaves[side].get(RARE_WORD) ?? [];
        return symbols.map((symbol): LeafCandidate => ({
          symbol,
          positions: side === 0 ? [at, NOTHING] : [NOTHING, at],
          costs: [0, 0],
        }));
      }),
    );
  }
}
