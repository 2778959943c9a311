/** The labels and words that the text form cannot hold, since it has no way to escape them. */
import { EspalierError } from '../../base/errors.js';
import { ROOT } from '../../tree/tree.js';
import { isSignature } from '../../grammar/signatures.js';
import { MAX_SYMBOLS, type BerkeleySymbol } from '../gr/grammar.js';
import { javaWords } from '../gr/java-text.js';
import { isPartial, unmarked } from '../gr/labels.js';
import type { LatentModel } from '../../grammar/model.js';
import type { WrittenGrammar } from './write-text.js';

const quoted = (text: string): string => JSON.stringify(text.slice(0, 40));
const isOneField = (text: string): boolean => javaWords(text)[0] === text;

function refuse(what: string): never {
  const reason = `the Berkeley Parser's text form cannot hold ${what}; write a model file instead`;
  throw new EspalierError('bad-token', reason);
}

function labelFault({ name, isPhrase }: BerkeleySymbol): string | undefined {
  if (name === '') return 'an empty label, which a word gets if it has no tag in the treebank';
  if (!isOneField(name) || name.startsWith('\ufeff'))
    return `the label ${quoted(name)}, which has white space`;
  if (unmarked(name) !== name) return `the label ${quoted(name)}, since ^g marks a phrase there`;
  return name === ROOT && !isPhrase ? `the tag ${ROOT}, since that is its root's name` : undefined;
}

/** Throws if the files would not load. */
export function checkExpressible({ symbols, lexicon }: WrittenGrammar): void {
  if (symbols.length > MAX_SYMBOLS) refuse(`more than ${MAX_SYMBOLS} symbols`);
  const counts = new Map<string, number>();
  for (const symbol of symbols) {
    const fault = labelFault(symbol);
    if (fault) refuse(fault);
    const count = (counts.get(symbol.name) ?? 0) + 1;
    if (count > 2) refuse(`three symbols with the name ${quoted(symbol.name)}`);
    counts.set(symbol.name, count);
  }
  for (const { forms } of lexicon.emissions) {
    const word = forms.find((form) => !isOneField(form));
    if (word !== undefined) refuse(`the word ${quoted(word)}, which is empty or has white space`);
  }
}

/** What would load, but with another meaning. `grammar` is the model's own. */
export function changesOfMeaning(
  { backbone, berkeley }: LatentModel,
  grammar: WrittenGrammar,
): string[] {
  if (berkeley) return [];
  const phrases = backbone.labels.filter((_, s) => s > backbone.tags && !backbone.partial[s]);
  const words = grammar.lexicon.emissions.flatMap((listed) =>
    listed.areSignatures ? [] : listed.forms,
  );
  const clashes: [what: string, found: string | undefined, meaning: string][] = [
    ['label', phrases.find(isPartial), 'a part of a phrase, which trees do not show'],
    ['label', phrases.find((label) => label === ROOT), 'the root'],
    ['label', phrases.find((label) => label.endsWith(`^${ROOT}`)), "a label with its parent's"],
    ['word', words.find(isSignature), 'a class of unknown words'],
  ];
  return clashes.flatMap(([what, found, meaning]) =>
    found ? `in the text form, the ${what} ${quoted(found)} will be read as ${meaning}` : [],
  );
}
