/**
 * The rules of the text form. It does not say whether a child is the tag or the phrase where one
 * label is both, but it lists each rule's lines together. So a run of lines goes to each namesake
 * that has all its substates, unless another run fits that namesake alone. The rarer namesake gets
 * less of it, or a tag that one badly bracketed word made would take over the phrase's rules.
 */
import { MAX_COMBINATIONS, tooLarge, type BerkeleySymbol } from '../gr/grammar.js';
import { badText, forEachLine, readRuleLine, type Substate } from './lines.js';
import { denseRule, type DenseRule } from '../gr/unary-chains.js';

/** The symbols with a name: one, or a tag and a phrase. */
export type Namesakes = (name: string) => number[];

interface RuleLine {
  /** The parent and its one or two children. */
  symbols: Substate[];
  probability: number;
}

/** The left child of a unary rule is -1. */
type Reading = [parent: number, left: number, right: number];

/**
 * `words` is by symbol: how many the lexicon lists for it. Beside the rules, it returns the sum of
 * the probabilities of each parent's lines, by name.
 */
export function readRules(
  text: string,
  file: string,
  symbols: readonly BerkeleySymbol[],
  namesakes: Namesakes,
  words: readonly number[],
): { rules: DenseRule[]; sums: Map<string, number> } {
  const sums = new Map<string, number>();
  const table = new RuleTable(symbols, namesakes, [...words]);
  let run: RuleLine[] = [];
  forEachLine(text, file, (words) => {
    const line = readRuleLine(words);
    // Every substate is listed as its own child.
    if (line.symbols.length === 2 && words[0] === words[2] && line.probability === 1) return;
    line.symbols.forEach((substate, place) => table.fitting(substate, place));
    const [[parent]] = line.symbols;
    sums.set(parent, (sums.get(parent) ?? 0) + line.probability);
    if (run.length > 0 && !follows(line, run[run.length - 1])) {
      table.add(run);
      run = [];
    }
    run.push(line);
  });
  if (run.length > 0) table.add(run);
  return { rules: table.finish(), sums };
}

/** Within a rule, the lines are in the order of the children's substates. */
function follows({ symbols }: RuleLine, { symbols: before }: RuleLine): boolean {
  if (symbols.length !== before.length) return false;
  if (symbols.some(([name], place) => name !== before[place][0])) return false;
  const last = symbols.length - 1;
  return (symbols[1][1] - before[1][1] || symbols[last][1] - before[last][1]) >= 0;
}

class RuleTable {
  private readonly rules = new Map<string, DenseRule>();
  private readonly ambiguous: { run: readonly RuleLine[]; readings: Reading[] }[] = [];
  private combinations = 0;

  constructor(
    private readonly symbols: readonly BerkeleySymbol[],
    private readonly namesakes: Namesakes,
    /** By symbol, its words or its rules, which show how common it is. */
    private readonly expansions: number[],
  ) {}

  /** The symbols that may be meant at a place in a rule, where 0 is the parent's. */
  fitting([name, substate]: Substate, place: number): number[] {
    const { symbols } = this;
    const found = this.namesakes(name).filter(
      (symbol) => substate < symbols[symbol].substates && (place > 0 || symbols[symbol].isPhrase),
    );
    if (found.length > 0) return found;
    throw badText(
      `there is no ${place > 0 ? 'symbol' : 'phrase'} "${name}" with substate ${substate}`,
    );
  }

  add(run: readonly RuleLine[]): void {
    const [[parent], ...children] = run[0].symbols.map(([name], place) => {
      const highest = run.reduce((most, line) => Math.max(most, line.symbols[place][1]), 0);
      return this.fitting([name, highest], place);
    });
    const readings = (children.length === 1 ? [-1] : children[0])
      .flatMap((left) =>
        children[children.length - 1].map((right): Reading => [parent, left, right]),
      )
      .filter(([, left, right]) => left >= 0 || right !== parent);
    this.expansions[parent]++;
    if (readings.length === 1) this.fill(readings[0], run);
    else this.ambiguous.push({ run, readings });
  }

  finish(): DenseRule[] {
    const certain = new Set(this.rules.keys());
    for (const { run, readings } of this.ambiguous) {
      const open = readings.filter((reading) => !certain.has(reading.join()));
      const weights = open.map(
        ([, left, right]) => (this.expansions[left] ?? 1) * this.expansions[right] + 1,
      );
      open.forEach((reading, i) => this.fill(reading, run, weights[i] / Math.max(...weights)));
    }
    return [...this.rules.values()];
  }

  private fill(reading: Reading, run: readonly RuleLine[], share = 1): void {
    const { values } = this.ruleOf(reading);
    const [parents, rights] = [reading[0], reading[2]].map(
      (symbol) => this.symbols[symbol].substates,
    );
    for (const { symbols, probability } of run) {
      const pair = reading[1] < 0 ? symbols[1][1] : symbols[1][1] * rights + symbols[2][1];
      const at = pair * parents + symbols[0][1];
      values[at] = Math.max(values[at], share * probability);
    }
  }

  private ruleOf(reading: Reading): DenseRule {
    const [parent, left, right] = reading;
    const key = reading.join();
    const known = this.rules.get(key);
    if (known) return known;
    const rule = denseRule({ parent, left, right, via: -1 }, this.symbols);
    this.combinations += rule.values.length;
    if (this.combinations > MAX_COMBINATIONS)
      throw tooLarge(`${MAX_COMBINATIONS} combinations of substates`);
    this.rules.set(key, rule);
    return rule;
  }
}
