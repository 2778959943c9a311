/** The character classes that the tokenizer and the sentence splitter share, as regex source. */

/** What separates the words of raw text: white space, control codes and the zero-width space. */
export const SPACE = String.raw`\s\0-\x1f\x7f-\x9f\u200b`;

/** Quotes and brackets that may follow a sentence's last stop. */
export const CLOSERS = String.raw`"'’”»)\]}`;
