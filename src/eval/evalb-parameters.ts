/** EVALB's parameter files (`.prm`): a keyword and its values a line. */

import { EspalierError } from '../base/errors.js';
import { excerpt } from '../formats/format-reader.js';

export interface EvalbParameters {
  /** MAX_ERROR: how many sentences with errors are tolerated. */
  maxErrors: number;
  /** CUTOFF_LEN: the longest sentence in the second summary. */
  cutoffLength: number;
  /** LABELED: whether brackets must agree in label to match. */
  labelled: boolean;
  /** DELETE_LABEL: brackets, or tags with their words, that are left out. */
  deleteLabels: Set<string>;
  /** DELETE_LABEL_FOR_LENGTH: tags whose words do not count in a sentence's length. */
  deleteLabelsForLength: Set<string>;
  /** QUOTE_LABEL: tags whose quote marks are kept if the other tree keeps them. */
  quoteLabels: Set<string>;
  /** EQ_LABEL: pairs of labels that match. */
  equalLabels: [string, string][];
  /** EQ_WORD: pairs of words that match. */
  equalWords: [string, string][];
}

/** A file with more lines that are not understood is no parameter file at all. */
const MOST_UNKNOWN = 20;

/** What the text leaves unsaid takes EVALB's default. An unknown keyword is a warning, as it is there. */
export function readEvalbParameters(
  text: string,
  file?: string,
  onWarning?: (message: string) => void,
): EvalbParameters {
  const parameters: EvalbParameters = {
    maxErrors: 10,
    cutoffLength: 40,
    labelled: true,
    deleteLabels: new Set(),
    deleteLabelsForLength: new Set(),
    quoteLabels: new Set(),
    equalLabels: [],
    equalWords: [],
  };
  const warnings: string[] = [];
  text.split(/\r\n?|\n/).forEach((line, index) => {
    const [keyword, ...values] = line.trim().split(/[ \t]+/);
    if (keyword === '' || keyword.startsWith('#')) return;
    const fail = (reason: string): never => {
      throw new EspalierError('bad-file', reason, { file, line: index + 1 });
    };
    const label = (): string => values.at(0) ?? fail(`${keyword} needs a label`);
    const count = (): number =>
      /^\d+$/.test(values[0]) ? Number(values[0]) : fail(`${keyword} needs a whole number`);
    const pair = (): [string, string] =>
      values.length === 2 ? [values[0], values[1]] : fail(`${keyword} needs two values`);

    if (keyword === 'DEBUG') count();
    else if (keyword === 'MAX_ERROR') parameters.maxErrors = count();
    else if (keyword === 'CUTOFF_LEN') parameters.cutoffLength = count();
    else if (keyword === 'LABELED') parameters.labelled = count() !== 0;
    else if (keyword === 'DELETE_LABEL') parameters.deleteLabels.add(label());
    else if (keyword === 'DELETE_LABEL_FOR_LENGTH') parameters.deleteLabelsForLength.add(label());
    else if (keyword === 'QUOTE_LABEL') parameters.quoteLabels.add(label());
    else if (keyword === 'EQ_LABEL') parameters.equalLabels.push(pair());
    else if (keyword === 'EQ_WORD') parameters.equalWords.push(pair());
    else {
      const reason = `"${excerpt(keyword)}" is not a keyword of EVALB's parameter files`;
      if (warnings.length === MOST_UNKNOWN || keyword.startsWith('(')) fail(reason);
      warnings.push(`${file ?? 'input'}:${index + 1}: ${reason}, and is ignored`);
    }
  });
  for (const warning of warnings) onWarning?.(warning);
  return parameters;
}
