/**
 * A lexicon that lists P(word | tag, substate) outright, as a Berkeley grammar's does. A word that
 * it does not know is looked up by its signature, and a tag that an entry does not list gets a
 * share of that tag's back-off scores.
 */
import { offsetsOf } from './backbone.js';
import { chineseTagOf, signatureOf, type SignatureScheme } from './signatures.js';
import { formOf } from './word-forms.js';
import type { FormReader, LexicalGrammar, WordForm } from './word-scores.js';
import { singleQuotations, WordView } from './word-view.js';

/** The *entries* are the words, the signatures, and one for all other signatures. */
export interface ListedLexicon {
  /** The known words in UTF-8, one a line. */
  words: Uint8Array;
  /** The known classes of unknown words. */
  signatures: string[];
  /** How a word's signature is made. */
  scheme: SignatureScheme;
  /** By entry, where its rows start. A row is an entry with one tag. */
  rowStarts: Uint32Array;
  /** By row, its tag. */
  rowTags: Uint16Array;
  /** By row, where its probabilities start: one for each substate of its tag. */
  scoreStarts: Uint32Array;
  /** P(word | tag, substate), row after row. */
  scores: Float32Array;
  /** By entry: the factor on `backoff` for a tag that it does not list. */
  shares: Float32Array;
  /** The back-off scores of the substates of all tags. */
  backoff: Float32Array;
  /** Never stored. `verbatim` leaves every word as typed; `chinese`: see chineseTagOf. */
  reading?: { verbatim: boolean; chinese: boolean };
}

/** No tag is impossible, so that every sentence has a tree whatever tags it is given. */
const LEAST = 1e-20;

/** The Penn Treebank's spellings of what `formOf` gives. */
const PENN = new Map([
  ['[', '-LSB-'],
  [']', '-RSB-'],
  ['{', '-LCB-'],
  ['}', '-RCB-'],
]);

export function pennSpelling(form: string): string {
  return PENN.get(form) ?? form.replaceAll('(', '-LRB-').replaceAll(')', '-RRB-');
}

export function listedWords(lexicon: ListedLexicon): string[] {
  const text = new TextDecoder('utf-8', { ignoreBOM: true }).decode(lexicon.words.slice());
  return text === '' ? [] : text.split('\n');
}

/** A word's chain is its entry, and the only tag that it may have or -1. */
export class ListedScores {
  /**
   * What each substate counts for in a coarser level's word scores: the square of its expected
   * count, as in the Berkeley Parser, so that both prune alike. The final scores do not depend on it.
   */
  readonly weights: Float64Array;
  private readonly offsets: Uint32Array;
  private readonly scores = new Float64Array(256);

  constructor(
    private readonly lexicon: ListedLexicon,
    private readonly grammar: LexicalGrammar,
  ) {
    this.offsets = offsetsOf(grammar.rules.substates);
    this.weights = Float64Array.from(grammar.expected, (count) => count * count);
  }

  /** P(word | tag, substate) for each substate. The result is overwritten by the next call. */
  probabilities(chain: readonly number[], tag: number): Float64Array {
    const { lexicon, scores } = this;
    const { 0: entry, 1: only } = chain;
    const count = this.grammar.rules.substates[tag];
    if (only >= 0) return scores.fill(tag === only ? 1 : LEAST, 0, count);
    let row = lexicon.rowStarts[entry];
    while (row < lexicon.rowStarts[entry + 1] && lexicon.rowTags[row] !== tag) row++;
    const isListed = row < lexicon.rowStarts[entry + 1];
    const source = isListed ? lexicon.scores : lexicon.backoff;
    const start = isListed ? lexicon.scoreStarts[row] : this.offsets[tag];
    const share = isListed ? 1 : lexicon.shares[entry];
    for (let x = 0; x < count; x++) scores[x] = Math.max(LEAST, share * source[start + x]);
    return scores;
  }

  /** P(word | tag): the mean over the substates, by their weights. */
  likelihood(chain: readonly number[], tag: number): number {
    const { weights } = this;
    const scores = this.probabilities(chain, tag);
    let sum = 0;
    let total = 0;
    for (let x = 0, at = this.offsets[tag]; at < this.offsets[tag + 1]; x++, at++) {
      sum += weights[at] * scores[x];
      total += weights[at];
    }
    return sum / total;
  }

  /** Fills `mixed`, which is zero, with P(substate | tag, word) for what `map` projects onto. */
  mix(chain: readonly number[], tag: number, map: Uint8Array, mixed: Float64Array): void {
    const { weights } = this;
    const scores = this.probabilities(chain, tag);
    const first = this.offsets[tag];
    const end = this.offsets[tag + 1];
    let sum = 0;
    for (let x = first; x < end; x++) {
      const score = scores[x - first] * weights[x];
      mixed[map[x]] += score;
      sum += score;
    }
    for (let x = map[end - 1]; x >= 0; x--) mixed[x] /= sum;
  }
}

/** A form is a known word, or a line break (which no word has) before a signature or a tag. */
export class ListedReader implements FormReader {
  private readonly entries = new Map<string, number>();
  private readonly scores: ListedScores;
  private readonly view: WordView;

  constructor(
    private readonly lexicon: ListedLexicon,
    grammar: LexicalGrammar,
    private readonly tags: readonly string[],
  ) {
    const forms = [...listedWords(lexicon), ...lexicon.signatures.map((name) => `\n${name}`)];
    forms.forEach((form, entry) => this.entries.set(form, entry));
    this.scores = new ListedScores(lexicon, grammar);
    this.view = new WordView({
      has: (word) => this.entries.has(word),
      list: () => listedWords(lexicon),
    });
  }

  forms(words: readonly string[]): string[] {
    const { scheme, reading } = this.lexicon;
    const isKnown = (word: string): boolean => this.entries.has(word);
    return (reading?.verbatim ? words : this.respell(this.view.of(words))).map((word, i) => {
      if (isKnown(word)) return word;
      const tag = reading?.chinese ? chineseTagOf(word) : undefined;
      if (tag !== undefined && this.tags.includes(tag)) return `\n${tag}`;
      return `\n${signatureOf(word, scheme, { isFirst: i === 0, isKnown })}`;
    });
  }

  analyze(form: string): WordForm {
    const entry = this.entries.get(form) ?? this.lexicon.shares.length - 1;
    const chain = [entry, form.startsWith('\n') ? this.tags.indexOf(form.slice(1)) : -1];
    const likelihoods = new Float32Array(this.tags.length);
    for (let tag = 0; tag < likelihoods.length; tag++) {
      likelihoods[tag] = this.scores.likelihood(chain, tag);
    }
    return { chain, likelihoods };
  }

  /** Gives an unknown quote or bracket the spelling that the grammar knows, if it knows one. */
  private respell(words: readonly string[]): string[] {
    let isQuoting = false;
    const turned = new Map<number, string>();
    if (this.tags.includes('``') && this.entries.has('``')) {
      for (const [open, close] of singleQuotations(words)) turned.set(open, '``').set(close, "''");
    }
    return words.map((word, i) => {
      if (turned.has(i)) return turned.get(i)!;
      const form = formOf(word);
      if (form === '"') isQuoting = !isQuoting && i < words.length - 1;
      const penn = form === '"' ? (isQuoting ? '``' : "''") : pennSpelling(form);
      return [word, penn, form].find((spelling) => this.entries.has(spelling)) ?? word;
    });
  }
}
