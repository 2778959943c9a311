/** EVALB's report, byte for byte, since scripts read it by column and by phrase. */

import type { EvalbSentence } from './evalb.js';
import { percent, sum, tally } from './tally.js';

const RULE = '='.repeat(76);
const STATUS = { valid: 0, error: 1, skip: 2 };

/** The report's lines, without their line ends. */
export function* evalbReport(
  sentences: Iterable<EvalbSentence>,
  cutoffLength: number,
): Generator<string> {
  const all: EvalbSentence[] = [];
  for (const sentence of sentences) {
    if (all.push(sentence) === 1) {
      yield '  Sent.                        Matched  Bracket   Cross        Correct Tag';
      yield ' ID  Len.  Stat. Recal  Prec.  Bracket gold test Bracket Words  Tags Accracy';
      yield RULE;
    }
    yield sentenceRow(all.length, sentence);
  }
  yield RULE;
  yield totalRow(all);
  yield '=== Summary ===';
  yield* summary('All', all);
  const short = all.filter(({ length }) => length <= cutoffLength);
  yield* summary(`len<=${cutoffLength}`, short);
}

function sentenceRow(id: number, sentence: EvalbSentence): string {
  const { length, status, matched, gold, test, crossing, words, correctTags } = sentence;
  return (
    `${pad(id, 4)}  ${pad(length, 3)}    ${STATUS[status]}  ` +
    `${share(matched, gold)} ${share(matched, test)}   ` +
    `${pad(matched, 3)}    ${pad(gold, 3)}  ${pad(test, 3)}    ${pad(crossing, 3)}   ` +
    `${pad(words, 4)}  ${pad(correctTags, 4)}   ${share(correctTags, words)}`
  );
}

function totalRow(all: EvalbSentence[]): string {
  const [matched, gold, test] = [sum(all, 'matched'), sum(all, 'gold'), sum(all, 'test')];
  const [words, correctTags] = [sum(all, 'words'), sum(all, 'correctTags')];
  const brackets =
    `${' '.repeat(16)}${share(matched, gold)} ${share(matched, test)} ` +
    `${pad(matched, 6)} ${pad(gold, 5)} ${pad(test, 5)}  ${pad(sum(all, 'crossing'), 5)}`;
  const tags = `  ${pad(words, 5)} ${pad(correctTags, 5)}   ${share(correctTags, words)}`;
  return gold > 0 && test > 0 ? brackets + tags : tags;
}

function summary(title: string, sentences: EvalbSentence[]): string[] {
  const having = (wanted: EvalbSentence['status']): EvalbSentence[] =>
    sentences.filter(({ status }) => status === wanted);
  const scores = tally(having('valid'));
  const rows = [
    ['Number of sentence', pad(sentences.length, 6)],
    ['Number of Error sentence', pad(having('error').length, 6)],
    ['Number of Skip  sentence', pad(having('skip').length, 6)],
    ['Number of Valid sentence', pad(scores.sentences, 6)],
    ['Bracketing Recall', fixed(scores.recall)],
    ['Bracketing Precision', fixed(scores.precision)],
    ['Bracketing FMeasure', fixed(scores.f1)],
    ['Complete match', fixed(scores.exactMatch)],
    ['Average crossing', fixed(scores.averageCrossing)],
    ['No crossing', fixed(scores.noCrossing)],
    ['2 or less crossing', fixed(scores.twoOrLessCrossing)],
    ['Tagging accuracy', fixed(scores.taggingAccuracy)],
  ];
  return ['', `-- ${title} --`, ...rows.map(([name, value]) => `${name.padEnd(26)}= ${value}`)];
}

function pad(count: number, width: number): string {
  return String(count).padStart(width);
}

function share(part: number, whole: number): string {
  return fixed(percent(part, whole));
}

/** C's `%6.2f`. It rounds an exact half, always an odd number of eighths, to the even digit. */
function fixed(value: number): string {
  const isHalf = (value * 8) % 2 === 1;
  return (isHalf ? Math.round(value * 50) / 50 : value).toFixed(2).padStart(6);
}
