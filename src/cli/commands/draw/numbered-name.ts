/** The name after `-o` for pictures, in which `%d` or `%03d` stands for each one's number. */
import { basename } from 'node:path';

/** With a second `%` in front, it is text. */
const COUNTER = /(%?)%(0\d)?d/g;

export interface PictureName {
  /** Whether each picture gets a file of its own. */
  isNumbered: boolean;
  /** Whether the counter runs into a word, as in `50%data`, and so may not be meant as one. */
  isDoubtful: boolean;
  /** The file for the picture of this number. */
  of(number: number): string;
}

/** Only the first counter in the file's own name counts. Its folders' names are left alone. */
export function pictureName(path: string): PictureName {
  const name = basename(path);
  const folder = path.slice(0, path.lastIndexOf(name));
  const counter = [...name.matchAll(COUNTER)].find(([, escape]) => !escape);
  const filled = (number: number): string =>
    name.replace(COUNTER, (whole: string, escape: string, digits = '0', at: number) => {
      if (escape) return whole.slice(1);
      return at === counter?.index ? String(number).padStart(Number(digits), '0') : whole;
    });
  return {
    isNumbered: counter !== undefined,
    isDoubtful:
      counter !== undefined && /\p{L}/u.test(name.charAt(counter.index + counter[0].length)),
    of: (number) => folder + filled(number) + path.slice(folder.length + name.length),
  };
}
