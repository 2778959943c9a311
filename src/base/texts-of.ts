/** `map` gives one kind of array before it is optimised and another after, which undoes its callers' optimisation. */
export function textsOf(items: readonly { text: string }[]): string[] {
  const texts: string[] = [];
  for (const { text } of items) texts.push(text);
  return texts;
}
