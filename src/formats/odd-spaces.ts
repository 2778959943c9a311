/**
 * Trees copied from a web page or a word processor are laid out with no-break spaces. Treebanks
 * have such spaces within words too, so only those that cannot be part of a word become plain.
 */

/** Regex source, for a character class: the spaces beyond ASCII. */
export const ODD_SPACE = String.raw`\u00a0\u2000-\u200b\u202f\u205f\u3000\ufeff`;

const ANY = new RegExp(`[${ODD_SPACE}]`);
const RUN = new RegExp(`[ \t${ODD_SPACE}]+`, 'g');
const AFTER_LABEL = new RegExp(String.raw`(?<=\([^ \t()${ODD_SPACE}]{1,60})`, 'y');
const REST_OF_LEAF = /[^ \t()]{1,1000}\)/y;

/** The line with its layout in plain spaces. Every column stays where it is. */
export function withPlainLayout(line: string): string {
  if (!ANY.test(line)) return line;
  const matches = (pattern: RegExp, at: number): boolean => {
    pattern.lastIndex = at;
    return pattern.test(line);
  };
  return line.replace(RUN, (run: string, start: number) => {
    const end = start + run.length;
    const firstPlain = run.search(/[ \t]/);
    const isLayout =
      start === 0 ||
      end === line.length ||
      line[end] === '(' ||
      line[start - 1] === ')' ||
      (firstPlain < 0 && line[start - 1] === '(') ||
      (firstPlain < 0 && matches(AFTER_LABEL, start) && matches(REST_OF_LEAF, end));
    const length = isLayout ? run.length : matches(AFTER_LABEL, start) ? firstPlain + 1 : 0;
    return ' '.repeat(length) + run.slice(length);
  });
}
