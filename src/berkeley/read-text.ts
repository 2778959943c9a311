/**
 * A grammar from the Berkeley Parser's text form. That form leaves out three things, which are
 * estimated here: the scores of a word with a tag that it was never seen with, the sums of chains
 * of unary rules, and whether a child is the tag or the phrase where one label is both.
 */
import { EspalierError } from '../errors.js';
import { isSignature } from '../grammar/signatures.js';
import { ROOT } from '../tree/tree.js';
import {
  MAX_COMBINATIONS,
  MAX_SYMBOLS,
  tooLarge,
  type BerkeleyGrammar,
  type BerkeleyLexicon,
  type BerkeleySymbol,
} from './grammar.js';
import { denseRule, sumChains, type DenseRule } from './unary-chains.js';
import { badText, forEachLine, readRuleLine, readSplitLine, readWordLine } from './text-lines.js';
import type { BerkeleyText } from './write-text.js';

/** A known word's share of the back-off, between that of a frequent word and a rare one's. */
const WORD_SHARE = 1e-3;
/** Signatures that only the scheme for any language has. */
const GENERAL_SIGNATURE = /^UNK-(AC|SC|C|L|U|S)(-|$)/;

/** By tag, then by form. */
type WordTable = Map<string, Map<string, Float64Array>>;

/** Errors name the files as `prefix` and their extensions. */
export function readText(text: BerkeleyText, prefix = ''): BerkeleyGrammar {
  const symbols: BerkeleySymbol[] = [
    { name: ROOT, isPhrase: true, substates: 1, splits: { substate: 0, children: [] } },
  ];
  const named = new Map([[ROOT, [0]]]);
  forEachLine(text.splits, `${prefix}.splits`, (words) => {
    const symbol = { ...readSplitLine(words), isPhrase: true };
    const namesakes = [...(named.get(symbol.name) ?? []), symbols.push(symbol) - 1];
    if (namesakes.length > 2) throw badText(`the symbol "${symbol.name}" is here three times`);
    if (symbols.length > MAX_SYMBOLS) throw tooLarge(`${MAX_SYMBOLS} symbols`);
    named.set(symbol.name, namesakes);
  });
  const find = (name: string): number[] => {
    const found = named.get(name);
    if (!found) throw badText(`the symbol "${name}" is not in ${prefix}.splits`);
    return found;
  };
  const table = readWords(text.lexicon, `${prefix}.lexicon`, (name) =>
    find(name).map((s) => symbols[s]),
  );
  const rules = readRules(text.grammar, `${prefix}.grammar`, symbols, find);
  for (const [part, size] of [
    ['lexicon', table.size],
    ['grammar', rules.length],
  ] as const) {
    if (size === 0)
      throw new EspalierError('damaged-model', 'it is empty', { file: `${prefix}.${part}` });
  }
  const unaries = rules.filter((rule) => rule.left < 0);
  return {
    symbols,
    binaries: rules.filter((rule) => rule.left >= 0),
    unaries: sumChains(unaries, symbols),
    bestUnaries: unaries,
    lexicon: lexiconOf(table, symbols),
    words: 0,
  };
}

/** Also marks as a tag each symbol that has words. */
function readWords(
  text: string,
  file: string,
  find: (name: string) => BerkeleySymbol[],
): WordTable {
  const table: WordTable = new Map();
  forEachLine(text, file, (words) => {
    const { tag, form, scores } = readWordLine(words);
    const fitting = find(tag).findLast(({ substates }) => substates === scores.length);
    if (!fitting || tag === ROOT || (table.has(tag) && fitting.isPhrase)) {
      throw badText(`there is no tag "${tag}" with ${scores.length} substates`);
    }
    fitting.isPhrase = false;
    table.set(tag, (table.get(tag) ?? new Map<string, Float64Array>()).set(form, scores));
  });
  return table;
}

function readRules(
  text: string,
  file: string,
  symbols: readonly BerkeleySymbol[],
  find: (name: string) => number[],
): DenseRule[] {
  const rules = new Map<number, DenseRule>();
  let combinations = 0;
  const ruleOf = (parent: number, left: number, right: number): DenseRule => {
    const key = (parent * MAX_SYMBOLS + right) * (MAX_SYMBOLS + 1) + left;
    if (!rules.has(key)) {
      rules.set(key, denseRule({ parent, left, right, via: -1 }, symbols));
      combinations += rules.get(key)!.values.length;
      if (combinations > MAX_COMBINATIONS)
        throw tooLarge(`${MAX_COMBINATIONS} combinations of substates`);
    }
    return rules.get(key)!;
  };
  forEachLine(text, file, (words) => {
    const { symbols: given, probability } = readRuleLine(words);
    const [parents, ...children] = given.map(([name, substate], place) => {
      const fitting = find(name).filter(
        (symbol) => substate < symbols[symbol].substates && (place > 0 || symbols[symbol].isPhrase),
      );
      if (fitting.length > 0) return fitting;
      throw badText(
        `there is no ${place > 0 ? 'symbol' : 'phrase'} "${name}" with substate ${substate}`,
      );
    });
    const isUnary = children.length === 1;
    for (const left of isUnary ? [-1] : children[0]) {
      for (const right of children[isUnary ? 0 : 1]) {
        if (isUnary && right === parents[0]) continue;
        const rule = ruleOf(parents[0], left, right);
        const pair = (isUnary ? 0 : given[1][1]) * symbols[right].substates + given.at(-1)![1];
        const at = pair * symbols[rule.parent].substates + given[0][1];
        rule.values[at] = Math.max(rule.values[at], probability);
      }
    }
  });
  return [...rules.values()];
}

function lexiconOf(table: WordTable, symbols: readonly BerkeleySymbol[]): BerkeleyLexicon {
  const all = [...table.values()].flatMap((forms) => [...forms.keys()]);
  const words = new Map(all.filter((form) => !isSignature(form)).map((form) => [form, WORD_SHARE]));
  const signatures = new Map(all.filter(isSignature).map((form) => [form, WORD_SHARE]));
  const scheme = [...signatures.keys()].some((form) => GENERAL_SIGNATURE.test(form)) ? 4 : 5;
  const lexicon: BerkeleyLexicon = { scheme, words, signatures, emissions: [], backoff: [] };
  symbols.forEach(({ name, isPhrase, substates }, tag) => {
    if (isPhrase) return;
    const lines = table.get(name)!;
    for (const areSignatures of [false, true]) {
      const forms = [...lines.keys()].filter((form) => isSignature(form) === areSignatures);
      const read = (index: number): Float64Array => lines.get(forms[index])!;
      lexicon.emissions.push({ tag, areSignatures, forms, read });
      if (!areSignatures) continue;
      lexicon.backoff[tag] = new Float64Array(substates).map((_, x) =>
        forms.reduce((sum, _form, i) => sum + read(i)[x] / signatures.size, 0),
      );
    }
  });
  return lexicon;
}
