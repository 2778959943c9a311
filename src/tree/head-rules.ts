/** Head rules as plain data, and the text format that docs/guides/dependencies.md describes. */
import { EspalierError } from '../base/errors.js';

/** One search through a phrase's children. A label's searches are tried in order. */
export interface HeadSearch {
  /** The phrase's label, or `*` for every label that has no search of its own. */
  label: string;
  /** The end of the phrase that the search starts from. */
  from: 'left' | 'right';
  /** True: the nearest child with any of `candidates`. False: earlier candidates come first. */
  any: boolean;
  /** The child labels that it looks for. */
  candidates: string[];
}

/** A table of head rules, from `readHeadRules`. */
export interface HeadRules {
  /** A search for each line of the table, in order. */
  searches: HeadSearch[];
  /** Labels that are passed over when no search finds a head. */
  punctuation: string[];
  /** A head that directly follows one of these gives way to the conjunct before it. */
  conjunctions: string[];
}

export const OTHER_LABELS = '*';

const DIRECTION = /^(left|right)(-any)?$/;
const DIRECTIONS = 'left, right, left-any or right-any';
export const MAX_RULES_LENGTH = 1_000_000;

/** `file` names the text in errors. */
export function readHeadRules(text: string, file?: string): HeadRules {
  if (text.length > MAX_RULES_LENGTH) {
    const reason = `head rules may have at most ${MAX_RULES_LENGTH} characters`;
    throw new EspalierError('too-large', reason, { file });
  }
  const rules: HeadRules = { searches: [], punctuation: [], conjunctions: [] };
  text.split(/\r\n?|\n/).forEach((content, index) => {
    const fields = [...content.matchAll(/\S+/g)];
    const [first, ...rest] = fields.map(([field]) => field);
    if (fields.length === 0 || first.startsWith('#')) return;
    const fault = (field: number, reason: string): EspalierError => {
      const column = (fields.at(field)?.index ?? content.length) + 1;
      return new EspalierError('bad-file', reason, { file, line: index + 1, column });
    };
    if (first === '%punctuation') rules.punctuation = rules.punctuation.concat(rest);
    else if (first === '%conjunctions') rules.conjunctions = rules.conjunctions.concat(rest);
    else if (first.startsWith('%')) {
      throw fault(0, `expected %punctuation or %conjunctions, but found ${quote(first)}`);
    } else {
      const direction = DIRECTION.exec(rest.at(0) ?? '');
      if (!direction) {
        const found = rest.length > 0 ? quote(rest[0]) : 'nothing';
        throw fault(1, `expected ${DIRECTIONS} after ${quote(first)}, but found ${found}`);
      }
      const from = direction[1] as HeadSearch['from'];
      rules.searches.push({ label: first, from, any: rest[0] !== from, candidates: rest.slice(1) });
    }
  });
  if (rules.searches.length === 0) {
    const reason = 'there are no head rules here; a rule is a line such as "VP left VBD VP"';
    throw new EspalierError('bad-file', reason, { file });
  }
  return rules;
}

function quote(field: string): string {
  return JSON.stringify(field.length > 40 ? `${field.slice(0, 40)}…` : field);
}
