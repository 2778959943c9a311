/** EVALB's report, byte for byte, since scripts read it by column and by phrase. */

import type { EvalbSentence } from './evalb.js';
import { percent, Tally } from './tally.js';

const RULE = '='.repeat(76);
const STATUS = { valid: 0, error: 1, skip: 2 };

const HEADINGS = [
  '  Sent.                        Matched  Bracket   Cross        Correct Tag',
  ' ID  Len.  Stat. Recal  Prec.  Bracket gold test Bracket Words  Tags Accracy',
  RULE,
];

/** The sentences that one summary covers. */
class Group {
  /** The sums over the valid sentences. */
  readonly valid = new Tally();
  /** How many sentences have each status. */
  readonly counts = { all: 0, valid: 0, error: 0, skip: 0 };

  add(sentence: EvalbSentence): void {
    this.counts.all++;
    this.counts[sentence.status]++;
    if (sentence.status === 'valid') this.valid.add(sentence);
  }
}

/** Gives the report's lines, without their line ends, as the sentences come. */
export class EvalbReport {
  /** Every sentence. */
  private readonly all = new Group();
  /** Those up to the cut-off length. */
  private readonly short = new Group();

  constructor(private readonly cutoffLength: number) {}

  add(sentence: EvalbSentence): string[] {
    this.all.add(sentence);
    if (sentence.length <= this.cutoffLength) this.short.add(sentence);
    const id = this.all.counts.all;
    return [...(id === 1 ? HEADINGS : []), sentenceRow(id, sentence)];
  }

  end(): string[] {
    const summaries = [summary('All', this.all), summary(`len<=${this.cutoffLength}`, this.short)];
    return [RULE, totalRow(this.all.valid), '=== Summary ===', ...summaries.flat()];
  }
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

function totalRow({ sums }: Tally): string {
  const { matched, gold, test, crossing, words, correctTags } = sums;
  const brackets =
    `${' '.repeat(16)}${share(matched, gold)} ${share(matched, test)} ` +
    `${pad(matched, 6)} ${pad(gold, 5)} ${pad(test, 5)}  ${pad(crossing, 5)}`;
  const tags = `  ${pad(words, 5)} ${pad(correctTags, 5)}   ${share(correctTags, words)}`;
  return gold > 0 && test > 0 ? brackets + tags : tags;
}

function summary(title: string, { valid, counts }: Group): string[] {
  const scores = valid.scores();
  const rows = [
    ['Number of sentence', pad(counts.all, 6)],
    ['Number of Error sentence', pad(counts.error, 6)],
    ['Number of Skip  sentence', pad(counts.skip, 6)],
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
