/**
 * A grammar from the Berkeley Parser's text form. What that form leaves out is estimated: see
 * backoff.ts, rules.ts and unary-chains.ts.
 */
import { EspalierError } from '../../base/errors.js';
import { isSignature } from '../../grammar/signatures.js';
import { ROOT } from '../../tree/tree.js';
import {
  MAX_SYMBOLS,
  tooLarge,
  type BerkeleyGrammar,
  type BerkeleyLexicon,
  type BerkeleySymbol,
} from '../gr/grammar.js';
import { incompleteness } from './completeness.js';
import { badText, forEachLine, readSplitLine, readWordLine } from './lines.js';
import { readRules } from './rules.js';
import { sumChains } from '../gr/unary-chains.js';
import type { BerkeleyText } from './write-text.js';

/** Signatures that only the scheme for any language has. */
const GENERAL_SIGNATURE = /^UNK-(AC|SC|C|L|U|S)(-|$)/;

/** By tag, then by form. */
type WordTable = Map<string, Map<string, Float64Array>>;

/** Errors name the files as `prefix` and their extensions. */
export function readText(
  text: BerkeleyText,
  prefix: string,
  onWarning?: (message: string) => void,
): BerkeleyGrammar {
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
  const words = symbols.map(({ name, isPhrase }) => (isPhrase ? 0 : table.get(name)!.size));
  const { rules, sums } = readRules(text.grammar, `${prefix}.grammar`, symbols, find, words);
  for (const [part, size] of [
    ['lexicon', table.size],
    ['grammar', rules.length],
  ] as const) {
    if (size === 0)
      throw new EspalierError('damaged-model', 'it is empty', { file: `${prefix}.${part}` });
  }
  const unaries = rules.filter((rule) => rule.left < 0);
  const grammar = {
    symbols,
    binaries: rules.filter((rule) => rule.left >= 0),
    unaries: sumChains(unaries, symbols),
    bestUnaries: unaries,
    lexicon: lexiconOf(table, symbols),
    words: 0,
  };
  const warning = onWarning && incompleteness(grammar, sums, prefix);
  if (warning) onWarning(warning);
  return grammar;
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

function lexiconOf(table: WordTable, symbols: readonly BerkeleySymbol[]): BerkeleyLexicon {
  const emissions = symbols.flatMap(({ name, isPhrase }, tag) =>
    (isPhrase ? [] : [false, true]).map((areSignatures) => {
      const lines = table.get(name)!;
      const forms = [...lines.keys()].filter((form) => isSignature(form) === areSignatures);
      return { tag, areSignatures, forms, read: (index: number) => lines.get(forms[index])! };
    }),
  );
  const isGeneral = emissions.some(({ forms }) =>
    forms.some((form) => GENERAL_SIGNATURE.test(form)),
  );
  return { scheme: isGeneral ? 4 : 5, emissions, backoff: null };
}
