/**
 * Lets Prettier and ESLint read AssemblyScript, whose decorators on functions TypeScript refuses.
 * A decorator alone on its line is parsed as a comment of the same length. Prettier prints a
 * comment from the original text, so the decorator comes back unchanged.
 */
import { parsers as standard } from 'prettier/plugins/typescript';

const masked = (text) => text.replace(/^( *)@\w(?=\w*(\(.*\))?$)/gm, '$1//');

/** The Prettier plugin. */
export const parsers = {
  assemblyscript: {
    ...standard.typescript,
    parse: (text, options) => standard.typescript.parse(masked(text), options),
  },
};

/** The ESLint processor. */
export const processor = {
  meta: { name: 'assemblyscript' },
  preprocess: (text) => [masked(text)],
  postprocess: (messages) => messages.flat(),
};
