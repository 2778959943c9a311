/** Treebank sentences as people type them, with the offsets of their gold tokens. */
import { readFileSync } from 'node:fs';

const BRACKETS = { LRB: '(', RRB: ')', LSB: '[', RSB: ']', LCB: '{', RCB: '}' };
const CLOSING_TAG = /^(?:''|POS|-RRB-|[.,])$/;
const CLOSING_WORD = /^(?:[:;%]|n['’]t|['’](?:[smd]|re|ve|ll))$/i;
const FUSED = /^(?:can not|gon na|wan na|got ta)$/i;

/** MASC writes some characters as codes. */
function decode(word) {
  return word
    .replace(/-([LR][RSC]B)-/g, (_, name) => BRACKETS[name])
    .replaceAll('$$', '/')
    .replaceAll('XTILDE', '~')
    .replaceAll('RSQUO', '’');
}

/** A tree in brackets as `{text, tokens}`, with no space where a typist leaves none. */
export function detokenize(brackets) {
  let text = '';
  let isOpen = true;
  const tokens = [];
  for (const [, tag, written] of brackets.matchAll(/\(([^ ()]+) ([^ ()]+)\)/g)) {
    const word = decode(written);
    const joins = tag === 'HYPH' || word === '/';
    const isFused = FUSED.test(`${tokens.at(-1)?.text} ${word}`);
    if (!isOpen && !joins && !isFused && !CLOSING_TAG.test(tag) && !CLOSING_WORD.test(word)) {
      text += ' ';
    }
    tokens.push({ text: word, tag, start: text.length, end: text.length + word.length });
    text += word;
    isOpen = joins || /^(?:``|-LRB-|\$)$/.test(tag);
  }
  return { text, tokens };
}

/** The sentences of a CoNLL-U file in the same form. */
export function conlluSentences(path) {
  const blocks = readFileSync(path, 'utf8').trim().split(/\n\n+/);
  return blocks.map((block) => {
    const text = /^# text = (.*)/m.exec(block)[1];
    let end = 0;
    const tokens = Array.from(block.matchAll(/^\d+\t([^\t]+)/gm), ([, word]) => {
      const start = text.indexOf(word, end);
      if (start < 0) throw new Error(`"${word}" is not in the text: ${text}`);
      return { text: word, start, end: (end = start + word.length) };
    });
    return { text, tokens };
  });
}

/** One text of the sentences, with `gap(before, after)` between them, and their offsets in it. */
export function joinSentences(parts, gap) {
  let text = '';
  const sentences = parts.map((part, i) => {
    if (i > 0) text += gap(parts[i - 1], part);
    const start = text.length;
    text += part.text;
    const shift = (token) => ({ ...token, start: start + token.start, end: start + token.end });
    return { start, end: text.length, tokens: part.tokens.map(shift) };
  });
  return { text, sentences };
}

/** A paragraph ends after a sentence without a stop, as it does after a heading. */
export const runningGap = ({ text }) => (/[.!?]["'”’)]*$/.test(text) ? ' ' : '\n\n');

/** The text with spaces turned into line breaks, so that offsets stay. */
export function wrap(text, width) {
  return text.replace(new RegExp(`(?![^\\n]{0,${width}}$)([^\\n]{1,${width}}) `, 'gm'), '$1\n');
}

/** Over items with `start`, `end` and perhaps `label`. A repeated one counts each time. */
export function spanF1(gold, found) {
  const key = ({ label, start, end }) => `${label} ${start} ${end}`;
  const wanted = new Map();
  for (const item of gold) wanted.set(key(item), (wanted.get(key(item)) ?? 0) + 1);
  const matched = found.filter((item) => {
    const left = wanted.get(key(item)) ?? 0;
    wanted.set(key(item), left - 1);
    return left > 0;
  });
  return (200 * matched.length) / (gold.length + found.length);
}
