/** The lines of OpenFst's text files. */

/** The greatest 32-bit float, which is what OpenFst's weights are. */
export const MOST_WEIGHT = 3.41e38;

/** Each line that is not blank, split at spaces and tabs only, with its number from 1. */
export function* fieldsByLine(text: string): Iterable<[fields: string[], line: number]> {
  const lines = /([^\r\n]*)(?:\r\n?|\n|$)/y;
  lines.lastIndex = text.startsWith('\ufeff') ? 1 : 0;
  for (let line = 1; lines.lastIndex < text.length; line++) {
    const fields = lines.exec(text)![1].match(/[^ \t]+/g);
    if (fields) yield [fields, line];
  }
}

export function isComment(fields: string[]): boolean {
  return fields[0].startsWith('#');
}

/** A decimal number, or positive infinity. */
export function isWeight(field: string): boolean {
  return /^(?:[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?|\+?inf(?:inity)?)$/i.test(field);
}

export function isWholeNumber(field: string): boolean {
  return /^\d+$/.test(field);
}
