/** The shape of a synchronous grammar as one language sees it. Stored models depend on its numbering. */
import { INTERMEDIATE, NOTHING, TARGET, type SynchronousGrammar } from './grammar.js';
import { Numbering } from './numbering.js';

export interface ProjectedRules {
  /** For each synchronous symbol its own here, or NOTHING. */
  symbols: Int32Array;
  rules: [parent: number, left: number, right: number][];
  /** For each synchronous rule its projection, or NOTHING if that would rewrite nothing. */
  ruleOf: number[];
}

/**
 * Intermediate symbols that look the same from this side are merged. One with one child becomes
 * that child.
 */
export function projectRules(grammar: SynchronousGrammar, side: number): ProjectedRules {
  const { parents, lefts, rights, inverted, roles, sides } = grammar;
  const names = new Numbering();
  const symbols = Int32Array.from(roles, (role, symbol) =>
    role !== INTERMEDIATE && sides[symbol] & side ? names.add(String(symbol)) : NOTHING,
  );
  const keys = new Numbering();
  const rules: ProjectedRules['rules'] = [];
  const ruleOf = Array.from(parents, (parent, rule) => {
    const children = [lefts[rule], rights[rule]]
      .map((child) => symbols[child] ?? NOTHING)
      .filter((child) => child !== NOTHING);
    if (side === TARGET && inverted[rule]) children.reverse();
    const [left = NOTHING, right = NOTHING] = children;
    if (roles[parent] === INTERMEDIATE)
      symbols[parent] = right === NOTHING ? left : names.add(`${left} ${right}`);
    if (right === NOTHING && left === symbols[parent]) return NOTHING;
    const projected = keys.add(`${symbols[parent]} ${left} ${right}`);
    rules[projected] = [symbols[parent], left, right];
    return projected;
  });
  return { symbols, rules, ruleOf };
}
