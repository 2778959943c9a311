/** A grammar in the Berkeley Parser's text form, as its `WriteGrammarToTextFile` writes it. */
import type { BerkeleyGrammar, BerkeleyRule, BerkeleySymbol, SplitTree } from '../gr/grammar.js';
import { javaDouble } from '../gr/java-text.js';

/** The three files, by their extensions. */
export interface BerkeleyText {
  /** `S_0 -> NP_1 VP_3 0.25` */
  grammar: string;
  /** `NN dog [0.01, 0.002]`: a probability for each substate. */
  lexicon: string;
  /** `NP`, a tab, and `(0 (0 0 1) (1 2))`: its substates by cycle. */
  splits: string;
}

export const TEXT_PARTS = ['grammar', 'lexicon', 'splits'] as const;

/** The part of a grammar that the text form holds. */
export interface WrittenGrammar extends Pick<
  BerkeleyGrammar,
  'symbols' | 'binaries' | 'bestUnaries'
> {
  root: number;
  lexicon: Pick<BerkeleyGrammar['lexicon'], 'emissions'>;
}

export function writeText({
  symbols,
  root,
  binaries,
  bestUnaries,
  lexicon,
}: WrittenGrammar): BerkeleyText {
  const words = lexicon.emissions.flatMap((listed) =>
    listed.forms.map((form, index) => {
      const scores = Array.from(listed.read(index), javaDouble).join(', ');
      return `${symbols[listed.tag].name} ${form} [${scores}]\n`;
    }),
  );
  const splits = symbols
    .toSpliced(root, 1)
    .map(({ name, splits }) => `${name}\t${splitText(splits)}\n`);
  return {
    grammar: [...binaries, ...bestUnaries].map((rule) => ruleLines(rule, symbols)).join(''),
    lexicon: words.join(''),
    splits: splits.join(''),
  };
}

function ruleLines(rule: BerkeleyRule, symbols: readonly BerkeleySymbol[]): string {
  const name = (symbol: number, substate: number): string => `${symbols[symbol].name}_${substate}`;
  const lines: string[] = [];
  rule.read((left, right, byParent) => {
    const children = `${rule.left < 0 ? '' : `${name(rule.left, left)} `}${name(rule.right, right)}`;
    byParent.forEach((probability, x) => {
      if (probability > 0)
        lines.push(`${name(rule.parent, x)} -> ${children} ${javaDouble(probability)}\n`);
    });
  });
  return lines.join('');
}

function splitText({ substate, children }: SplitTree): string {
  return children.length === 0
    ? `${substate}`
    : `(${substate} ${children.map(splitText).join(' ')})`;
}
