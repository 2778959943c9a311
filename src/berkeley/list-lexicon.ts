/** Lays a Berkeley grammar's word probabilities out as a model's lexicon. */
import { offsetsOf } from '../grammar/backbone.js';
import type { ListedLexicon } from '../grammar/listed-lexicon.js';
import { tooLarge, type BerkeleyGrammar } from './grammar.js';
import { damagedGrammar } from './java-values.js';

const MAX_SCORES = 100_000_000;

export function checkProbabilities(values: Float32Array): Float32Array {
  for (let i = 0; i < values.length; i++) {
    // Smoothing can lift a probability a little over 1.
    if (!(values[i] >= 0 && values[i] < 2))
      throw damagedGrammar(`it has the probability ${values[i]}`);
  }
  return values;
}

/** `tags` lists the grammar's tags in the model's order. */
export function listLexicon({ lexicon, symbols }: BerkeleyGrammar, tags: number[]): ListedLexicon {
  const { emissions, words, signatures } = lexicon;
  const wordEntries = numbered(words.keys(), 0);
  const signatureEntries = numbered(signatures.keys(), words.size);
  const entries = emissions.map(({ form, isSignature }) =>
    (isSignature ? signatureEntries : wordEntries).get(form)!,
  );
  const sizes = new Uint32Array(words.size + signatures.size + 1);
  for (const entry of entries) sizes[entry]++;
  const rowStarts = offsetsOf(sizes);
  const free = rowStarts.slice();
  const rows = entries.map((entry) => free[entry]++);

  const numbers = numbered(tags, 0);
  const rowTags = new Uint16Array(rows.length);
  const widths = new Uint16Array(rows.length);
  emissions.forEach(({ tag }, i) => {
    rowTags[rows[i]] = numbers.get(tag)!;
    widths[rows[i]] = symbols[tag].substates;
  });
  const scoreStarts = offsetsOf(widths);
  if (scoreStarts[rows.length] > MAX_SCORES) throw tooLarge(`${MAX_SCORES} word probabilities`);
  const scores = new Float32Array(scoreStarts[rows.length]);
  emissions.forEach((emission, i) => scores.set(emission.read(), scoreStarts[rows[i]]));

  const known = [...words.keys()];
  if (known.some((word) => word.includes('\n'))) throw damagedGrammar('a word has a line break');
  return {
    words: new TextEncoder().encode(known.join('\n')),
    signatures: [...signatures.keys()],
    scheme: lexicon.scheme,
    ...{ rowStarts, rowTags, scoreStarts },
    scores: checkProbabilities(scores),
    shares: Float32Array.from([...words.values(), ...signatures.values(), 1]),
    backoff: checkProbabilities(
      Float32Array.from(tags.flatMap((tag) => [...lexicon.backoff[tag]])),
    ),
  };
}

function numbered<Key>(keys: Iterable<Key>, first: number): Map<Key, number> {
  const numbers = new Map<Key, number>();
  for (const key of keys) numbers.set(key, first + numbers.size);
  return numbers;
}
