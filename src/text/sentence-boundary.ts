/**
 * Whether an English sentence ends between two words, where a word is all that stands between
 * spaces. Only a bounded stretch on either side is read, so each answer takes constant time.
 */
import { plainSpelling } from '../base/plain-spelling.js';
import { abbreviation, dependsOnNext } from './abbreviations.js';
import { CLOSERS, EMOJI, EMOTICON, NOTE, NOTE_NUMBERS } from './characters.js';
import { FOR_TAGS, startsBlock, withoutMarkup } from './markup.js';
import { isOpener, leadsOn, namesSpeaker, opensStep, takesLetter } from './word-classes.js';

/** Its words are in their plain spelling, and without markup. */
export interface Gap {
  /** The word before the gap, with any closing marks that stand apart from it. */
  before: string;
  /** The word before that one, or '' if that one opens its sentence. */
  earlier: string;
  /** The sentence's first word. */
  opening: string;
  /** The sentence so far, as typed. */
  sentence: string;
  /** What the tags at the end of `before` close. */
  closed: 'block' | 'line' | undefined;
  lineBreaks: number;
  /** If a line ends in the gap, its length, and that of the longest line of the paragraph so far. */
  lineLength: number;
  widest: number;
}

/** How much of its line is read from each word on. Text is not wrapped at more columns than this. */
export const LOOKAHEAD = 130;

const { raw } = String;
const NEAR = 32;
/** Text is not wrapped at fewer columns than this. */
const NARROWEST = 28;
const FACE = `(?:${EMOJI}|${EMOTICON})`;
const MAY_END = /[^\p{L},]$|[:;=]-?[DPp]$/u;
/** Most words end so, which is quicker to see. */
const SMALL_LETTER_LAST = /[a-z][a-z,]$/;
const STOP = new RegExp(
  raw`([.!?…。！？]+)([${CLOSERS}]*)(?:${NOTE}|\(${NOTE_NUMBERS}\)|${FOR_TAGS})*["”’)]?${FACE}*$`,
  'u',
);
/** After a digit, such a number is a decimal fraction, unless a closing mark comes between. */
const NUMBERED_STOP = new RegExp(
  raw`(?:(?<=(?<![\p{N}._])\p{L}{3}|[)\]"”’%])|(?=.[${CLOSERS}]))([.!?])([${CLOSERS}]*)${NOTE_NUMBERS}${FOR_TAGS}?$`,
  'u',
);
const STEM = /[\p{L}\p{N}.'’&_°]*$/u;
const ENDS_IN_FACE = new RegExp(`${FACE}$`, 'u');
const TRAILER = new RegExp(raw`^(?:[)\]}”»]|''|(?:${NOTE}|${FACE}){1,30})$`, 'u');
const CONTINUATION = /^(?:[.,;:!?)\]}”»]+|'')(?:\s|$)/;
const CAPITAL = /^[^\p{L}\p{N}\s]{0,4} ?[\p{Lu}\p{Lo}]/u;

const ORDINAL = raw`(?:\d{1,3}(?:\.\d{1,2}){0,3}|[A-Za-z]|[ivx]{2,4}|[IVX]{2,4})`;
export const LIST_NUMBER = new RegExp(`^${ORDINAL}$`);
/** The last few are Word's: letters of the Symbol and Wingdings fonts, in a private area of Unicode. */
const BULLET = /^[•◦▪▫‣⁃●○■□►▸➢➤✓✔☐❖\uf0b7\uf0a7\uf0d8\uf0fc]/;
/** These are bullets at the start of a line. Without their font, Word's are "o", "§", "Ø" or "ü". */
const LINE_BULLET =
  /^(?:[\uf020-\uf0ff◆◇♦➔➜⇒★☑☒✗✘∙]\s|[^\s\d](?:\t|[ \u00a0]{3})|[o§Øü·][ \u00a0]+\p{Lu}\p{Ll})/u;
/** A length of time stands before a name only as in "a 2 hr. Zoom call". */
const DURATION = /(?<!\ban? \S+) (?:hr|wk|yr)\.$/i;
/** A quantity that is itself the point of its clause: "It weighs 8 oz." */
const MEASURED =
  /\b(?:weigh\w*|is|are|was|were|be|los[et]s?|gain\w*|took|takes?|lasts?|lasted|measur\w+|for|by|to|at|of|than|every|after|within)(?: (?:about|only|just|over|under|nearly|almost|around))?(?: [\d.,/¼-¾]+ ?[a-z]+\.?,?){1,2}$/;
/** These open list items, but wrapping can bring them to the start of a line too. */
const MARKER = new RegExp(
  raw`^(?:[*+·–—|-]|\(?${ORDINAL}\)|${ORDINAL}\.|\[(?:\d{1,3}|[ xX])\])(?:\s|$)`,
);
/** A Markdown heading, or a rule, is a line of its own. */
const OWN_LINE = /^(?:#{1,6}(?:\s|$)|[-=_*~]{4,}\s*$|(?:---|===|\*\*\*|```\w*)\s*$)/;

/** Whether the word belongs to what is before it on its line, as a bracket or an emoji does. */
export function isTrailer(word: string): boolean {
  return TRAILER.test(word);
}

/** Whether the sentence ends at the gap whatever follows, so that a reader need not wait. */
export function surelyEnds(gap: Gap): boolean {
  if (gap.lineBreaks !== 1) return gap.lineBreaks > 1;
  if (isOnlyMarkup(gap)) return false;
  if (OWN_LINE.test(gap.opening.slice(0, LOOKAHEAD))) return true;
  const ending = endingAt(gap);
  if (!ending || ending.closers || ending.isNumbered) return false;
  if (ending.stop !== '.') return !isEllipsis(ending.stop) && !isName(ending);
  return !dependsOnNext(ending.stem) && endsAtFullStop(gap, ending.stem, '');
}

/** @param typed the rest of the line after the gap, up to `LOOKAHEAD` characters */
export function endsBefore(gap: Gap, typed: string): boolean {
  if (isOnlyMarkup(gap)) return false;
  if (startsBlock(typed) || BULLET.test(typed)) return true;
  // A text about HTML goes on after a tag that it names.
  if (gap.closed === 'block' && (gap.lineBreaks > 0 || !/^[a-z]/.test(typed))) return true;
  const ending = endingAt(gap);
  if (!ending && !gap.closed && gap.lineBreaks === 0 && !endsInFace(gap.before)) return false;
  const ahead = withoutMarkup(plainSpelling(typed));
  if (gap.lineBreaks > 0) {
    if (surelyEnds(gap) || OWN_LINE.test(ahead) || LINE_BULLET.test(ahead)) return true;
    if (endsWithLine(gap, ahead, ending)) return true;
  }
  if (!ending && gap.closed) return CAPITAL.test(ahead) && !leadsOn(gap.before.slice(0, -1));
  if (!ending) return endsInFace(gap.before) && isOpener(ahead);
  if (CONTINUATION.test(ahead)) return false;
  // See refs. [1, 2] for more.
  if (gap.before.endsWith(']') && /^\p{Ll}/u.test(ahead)) return false;
  const { stem, stop, closers } = ending;
  if (ending.isNumbered) return CAPITAL.test(ahead) && !abbreviation(stem, '1');
  if (isEllipsis(stop)) return CAPITAL.test(ahead) && !leadsOn(stem) && !/^I\b/.test(ahead);
  if (!closers) return stop === '.' ? endsAtFullStop(gap, stem, ahead) : !isName(ending);
  if (stop === '.') {
    return abbreviation(stem, '') ? isOpener(ahead) : !/^[\p{Ll}–—-]/u.test(ahead);
  }
  // "Why?" Ann asked; a rare (very rare!) Greek coin.
  const isAside = closers === ')' && !gap.opening.startsWith('(');
  return isAside ? isOpener(ahead) : CAPITAL.test(ahead) && !namesSpeaker(ahead);
}

interface Ending {
  stem: string;
  stop: string;
  closers: string;
  /** Whether the bare number of a note follows. */
  isNumbered?: boolean;
}

/** Tags that have no text yet belong to the sentence that follows. */
function isOnlyMarkup({ opening, sentence }: Gap): boolean {
  return opening === FOR_TAGS && sentence.length < 500 && /^[\s_]*$/.test(withoutMarkup(sentence));
}

function endingAt({ before: word, earlier }: Gap): Ending | undefined {
  if (word === '.' && earlier === '.') return { stem: '', stop: '...', closers: '' };
  const last = word.slice(-3);
  if (SMALL_LETTER_LAST.test(last) || !MAY_END.test(last)) return undefined;
  const near = word.slice(-NEAR);
  const plain = STOP.exec(near);
  const match = plain ?? NUMBERED_STOP.exec(near);
  if (!match) return undefined;
  const stem = STEM.exec(near.slice(0, match.index))?.[0].replace(/^['’._]+/, '') ?? '';
  return { stem, stop: match[1], closers: match[2], isNumbered: !plain };
}

function endsInFace(word: string): boolean {
  const near = word.slice(-4);
  return !SMALL_LETTER_LAST.test(near) && MAY_END.test(near) && ENDS_IN_FACE.test(near);
}

function isEllipsis(stop: string): boolean {
  return stop.endsWith('..') || stop.endsWith('…');
}

function isName({ stem, stop }: Ending): boolean {
  return stop === '!' && (stem === 'Yahoo' || stem === 'Jeopardy');
}

function endsAtFullStop({ before, earlier, sentence }: Gap, stem: string, ahead: string): boolean {
  const opensItem = earlier === '' || /^#+$/.test(earlier) || (stem === '1' && /:$/.test(earlier));
  if (opensItem && LIST_NUMBER.test(before.slice(0, -1))) return false;
  const kind = abbreviation(stem, ahead, earlier);
  if (kind === undefined || kind === 'title') return kind === undefined;
  const isLetter = /^\p{Lu}$/u.test(stem) && !/^\p{Lu}\./u.test(ahead);
  const isPronoun = stem === 'I' && /^\p{Ll}/u.test(earlier);
  const endsCode = /[\p{L}\d][-/]\p{Lu}\.$/u.test(before.slice(-4));
  const isNoInitial = isLetter && (takesLetter(earlier) || isPronoun || endsCode);
  const isMeasured =
    kind === 'unit' &&
    (opensStep(ahead) || [MEASURED, DURATION].some((end) => end.test(sentence.slice(-60))));
  if (kind === 'closing' || isNoInitial || isMeasured) {
    return /^(?:["“_]|\(\w\) )?\p{Lu}/u.test(ahead);
  }
  return earlier !== '' && (isOpener(ahead) || /^I[ '’]/.test(ahead));
}

/**
 * Whether a line break was the writer's, after a heading or an item, and not a wrapper's.
 * A wrapper breaks a line only when the next word does not fit on it.
 */
function endsWithLine(gap: Gap, ahead: string, ending?: Ending): boolean {
  const { before, lineLength } = gap;
  const width = Math.max(gap.widest, ahead.length);
  const filled = lineLength + 1 + ahead.search(/\s|$/);
  const wasChosen = width >= LOOKAHEAD || filled <= Math.min(0.75 * width, width - 10);
  if (MARKER.test(ahead)) {
    const isInitial = /^[A-Z]\./.test(ahead) && !MARKER.test(gap.opening);
    if (!isInitial) {
      return wasChosen || filled < 40 || /[:;]$/.test(before) || MARKER.test(gap.opening);
    }
  }
  if (ending && abbreviation(ending.stem, ahead) === 'title') return false;
  if (leadsOn(before) || /\p{L}-$/u.test(before.slice(-3)) || !CAPITAL.test(ahead)) return false;
  if (before.endsWith(',')) return wasChosen && isOpener(ahead);
  // An address or a signature has only short lines.
  if (filled < NARROWEST && /^[\p{Lu}\d]/u.test(before)) return true;
  return wasChosen || (isOpener(ahead) && !/^(?:["“‘'(]|Mr|Ms|Dr|No\.|A\b)/.test(ahead));
}
