/** Remembers what is worked out from a word, in bounded memory. */

const MOST_WORDS = 20_000;
const LONGEST = 40;

export function cachedByWord<Value>(analyze: (word: string) => Value): (word: string) => Value {
  const cache = new Map<string, Value>();
  return (word) => {
    const known = cache.get(word);
    if (known !== undefined) return known;
    if (word.length > LONGEST) return analyze(word);
    if (cache.size >= MOST_WORDS) cache.clear();
    // A slice of a string can keep the whole text alive, so the cache holds a copy.
    const copy = word.length < 13 ? word : [...word].join('');
    const value = analyze(copy);
    cache.set(copy, value);
    return value;
  };
}
