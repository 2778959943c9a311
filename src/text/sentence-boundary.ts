/**
 * Whether an English sentence ends between two words, where a word is all that stands between
 * spaces. Only the words' near ends are read, so each answer takes constant time.
 */
import { abbreviation, dependsOnNumber } from './abbreviations.js';
import { CLOSERS } from './characters.js';

export interface Gap {
  /** The word before the gap. */
  before: string;
  /** Whether that word is the first of its sentence. */
  first: boolean;
  lineBreaks: number;
}

const NEAR = 24;
const MAY_END = new RegExp(`[.!?…。！？${CLOSERS}]`);
const STOP = new RegExp(`([.!?…。！？]+)([${CLOSERS}]*)$`);
const STEM = /[\p{L}\p{N}.'’&]*$/u;
const LIST_NUMBER = /^(?:\d{1,2}|[A-Za-z])$/;
const BULLET = /^(?:[*•◦▪-]|\d{1,2}\))$/;
const CONTINUATION = /^(?:[.,;:!?)\]}”»]+|'')$/;
const CAPITAL = /^[^\p{L}\p{N}]*[\p{Lu}\p{Lo}]/u;

/** Words that, capitalised, far more often open a sentence than continue a name. */
const OPENER = new RegExp(
  '^["\'“‘(]*(?:The|An?|This|That|These|Those|There|It|Its|He|She|We|They|You|I|His|Her|Our|' +
    'Their|My|But|And|So|Yet|If|In|On|At|As|For|When|While|What|Why|How|Who|However|Then|Now|' +
    'After|Some|Many|Most|All|Please|Mr|Mrs|Ms|Dr)(?![\\w-]|(?<![a-z])\\.)',
);

/** Whether the sentence ends at the gap whatever follows, so that a reader need not wait. */
export function surelyEnds(gap: Gap): boolean {
  if (gap.lineBreaks !== 1) return gap.lineBreaks > 1;
  const ending = endingOf(gap.before);
  if (!ending || ending.closed) return false;
  if (ending.stop !== '.') return !isEllipsis(ending.stop);
  return !dependsOnNumber(ending.stem) && endsAtFullStop(gap, ending.stem, '');
}

export function endsBefore(gap: Gap, word: string): boolean {
  if (gap.lineBreaks > 0 && (surelyEnds(gap) || BULLET.test(word))) return true;
  const ending = endingOf(gap.before);
  if (!ending) return false;
  const next = word.slice(0, NEAR);
  if (CONTINUATION.test(next)) return false;
  // "Why?" she asked; and then... nothing.
  if (ending.closed || isEllipsis(ending.stop)) return CAPITAL.test(next);
  if (ending.stop !== '.') return ending.stem !== 'Yahoo';
  return endsAtFullStop(gap, ending.stem, next);
}

function endingOf(word: string): { stem: string; stop: string; closed: boolean } | undefined {
  if (!MAY_END.test(word[word.length - 1])) return undefined;
  const near = word.slice(-NEAR);
  const match = STOP.exec(near);
  if (!match) return undefined;
  const stem = STEM.exec(near.slice(0, match.index))?.[0].replace(/^['’.]+/, '') ?? '';
  return { stem, stop: match[1], closed: match[2] !== '' };
}

function isEllipsis(stop: string): boolean {
  return stop.endsWith('..') || stop.endsWith('…');
}

function endsAtFullStop(gap: Gap, stem: string, next: string): boolean {
  if (gap.first && LIST_NUMBER.test(stem)) return false;
  const kind = abbreviation(stem, next);
  return kind === undefined || (kind === 'other' && OPENER.test(next));
}
