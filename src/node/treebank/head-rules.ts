/** Head rules from a user's file. */
import { MAX_RULES_LENGTH, readHeadRules, type HeadRules } from '../../tree/head-rules.js';
import { readText } from '../io/decode.js';
import { sourceName } from '../io/file-error.js';

/** Without a file there are no rules, and the built-in ones apply. */
export async function loadHeadRules(file: string | undefined): Promise<HeadRules | undefined> {
  if (file === undefined) return undefined;
  let text = '';
  for await (const chunk of readText(file)) {
    text += chunk;
    if (text.length > MAX_RULES_LENGTH) break;
  }
  return readHeadRules(text, sourceName(file));
}
