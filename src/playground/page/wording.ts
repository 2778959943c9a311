/** Numbers, words and errors as the page writes them. */

/** An error's message as a sentence. One that starts with a file's name keeps its case. */
export function sentenceOf(error: unknown): string {
  return (
    (error as Error).message.replace(/^[a-z](?=[a-z]* )/, (first) => first.toUpperCase()) + '.'
  );
}

export const numeral = (count: number): string => count.toLocaleString('en');

export function plural(count: number, one: string, many = `${one}s`): string {
  return `${numeral(count)} ${count === 1 ? one : many}`;
}

/** Never 0% or 100%, which nothing that the parser weighs is. */
export function percent(share: number): string {
  const rounded = Math.round(100 * share);
  return rounded < 1 ? '<1%' : rounded > 99 ? '>99%' : `${rounded}%`;
}

/** A long run of words is told by its ends. */
export function excerpt(words: readonly string[]): string {
  return (words.length > 7 ? [...words.slice(0, 3), '…', ...words.slice(-3)] : words).join(' ');
}
