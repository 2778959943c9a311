/** Numbers, words and errors as the page writes them. */

/**
 * An error's message as a sentence. One that starts with a file's name keeps its case. If the reader
 * knows that it is about `source`, that name goes: `input:3:7: …` becomes `Line 3, column 7: …`.
 */
export function sentenceOf(error: unknown, source?: string): string {
  let { message } = error as Error;
  if (source !== undefined && message.startsWith(`${source}:`)) {
    message = message
      .slice(source.length + 1)
      .replace(/^(\d+):(\d+):/, 'line $1, column $2:')
      .replace(/^(\d+):/, 'line $1:')
      .trimStart();
  }
  const opened = message.replace(/^[a-z](?=[a-z]* )/, (first) => first.toUpperCase());
  return /[.?]$/.test(opened) ? opened : `${opened}.`;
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
