/** Lays a Berkeley grammar's word probabilities out as a model's lexicon. */
import { offsetsOf } from '../../grammar/backbone.js';
import type { ListedLexicon } from '../../grammar/listed-lexicon.js';
import { estimateBackoff } from './backoff.js';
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

/** `tags` lists the grammar's tags in the model's order, and `expected` is the model's. */
export function listLexicon(
  { lexicon, symbols }: BerkeleyGrammar,
  tags: number[],
  expected: Float32Array,
): ListedLexicon {
  const { emissions } = lexicon;
  const offsets = offsetsOf(tags.map((tag) => symbols[tag].substates));
  const bySymbol: Float32Array[] = [];
  tags.forEach((tag, i) => (bySymbol[tag] = expected.subarray(offsets[i], offsets[i + 1])));
  const backoff = lexicon.backoff ?? estimateBackoff(emissions, bySymbol);
  const { words, signatures } = backoff;
  const size = emissions.reduce(
    (sum, { tag, forms }) => sum + forms.length * symbols[tag].substates,
    0,
  );
  if (size > MAX_SCORES) throw tooLarge(`${MAX_SCORES} word probabilities`);
  const numberings = [numbered(words.keys(), 0), numbered(signatures.keys(), words.size)];
  const entries = emissions.map(({ forms, areSignatures }) =>
    forms.map((form) => numberings[Number(areSignatures)].get(form)!),
  );
  const sizes = new Uint32Array(words.size + signatures.size + 1);
  for (const listed of entries) for (const entry of listed) sizes[entry]++;
  const rowStarts = offsetsOf(sizes);

  const free = rowStarts.slice();
  const rowTags = new Uint16Array(rowStarts[sizes.length]);
  const scoreStarts = new Uint32Array(rowTags.length);
  const scores = new Float32Array(size);
  let start = 0;
  emissions.forEach((listed, list) => {
    const tag = tags.indexOf(listed.tag);
    entries[list].forEach((entry, index) => {
      rowTags[free[entry]] = tag;
      scoreStarts[free[entry]++] = start;
      scores.set(listed.read(index), start);
      start += symbols[listed.tag].substates;
    });
  });

  const known = [...words.keys()];
  if (known.some((word) => word.includes('\n'))) throw damagedGrammar('a word has a line break');
  return {
    words: new TextEncoder().encode(known.join('\n')),
    signatures: [...signatures.keys()],
    scheme: lexicon.scheme,
    ...{ rowStarts, rowTags, scoreStarts },
    scores: checkProbabilities(scores),
    shares: Float32Array.from([...words.values(), ...signatures.values(), 1]),
    backoff: checkProbabilities(Float32Array.from(tags.flatMap((tag) => [...backoff.scores[tag]]))),
  };
}

function numbered(keys: Iterable<string>, first: number): Map<string, number> {
  const numbers = new Map<string, number>();
  for (const key of keys) numbers.set(key, first + numbers.size);
  return numbers;
}
