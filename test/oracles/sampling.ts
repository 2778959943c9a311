/** Draws trees from a grammar, top down, and counts the rules that they use. */
import type { Random } from '../../src/base/random.js';
import { range } from './dense-algebra.js';
import type { SplitGrammar } from './split-grammar.js';

export function sampleRules(grammar: SplitGrammar, trees: number, random: Random) {
  const { labels, tags, parents, lefts, rights } = grammar.backbone;
  const rules = grammar.rules.flatMap((list, rule) =>
    list.map((one) => ({ ...one, rule, count: 0 })),
  );
  const choices = labels.map((_, symbol) =>
    range(grammar.substates[symbol]).map((x) =>
      rules
        .filter((one) => parents[one.rule] === symbol && one.x === x)
        .sort((a, b) => b.value - a.value),
    ),
  );
  const grow = (symbol: number, x: number): void => {
    if (symbol < tags) return;
    let left = random();
    const chosen =
      choices[symbol][x].find(({ value }) => (left -= value) < 0) ?? choices[symbol][x][0];
    chosen.count++;
    if (lefts[chosen.rule] >= 0) grow(lefts[chosen.rule], chosen.y);
    grow(rights[chosen.rule], chosen.z);
  };
  for (let tree = 0; tree < trees; tree++) grow(tags, 0);
  return rules.filter(({ count }) => count > 0);
}
