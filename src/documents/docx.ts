/** The paragraphs of a Word file (ECMA-376), as they read with every tracked change accepted. */
import { SaxesParser, type SaxesTagNS } from 'saxes';
import { EspalierError } from '../base/errors.js';
import { wordSet } from '../text/characters.js';
import { checkNesting, type Unit } from './unit.js';
import { unzipParts } from './zip.js';

/** Word for the web calls the body `document2.xml`. The names sort into the order of reading. */
const PARTS = /^word[\\/](?:document\d*|endnotes|footnotes)\.xml$/;
/** The transitional namespace, and the strict one. */
const WORD = /\/wordprocessingml\/(?:2006\/)?main$/;
/** Removed text, the reading aids over Japanese, and a paragraph's or a run's earlier formatting. */
const SKIPPED = wordSet('del moveFrom rt pPrChange rPrChange');
/** No paragraph continues past the end of one of these. `tblPr` comes first in a table. */
const CONTAINERS = wordSet('tc tblPr txbxContent footnote endnote');
/** The styles of code, as Word and pandoc name them, and of a table of contents. */
const NOT_PROSE = /^(?:(?:Source|HTML)?Code(?:Block|Char)?|HTMLPreformatted|VerbatimChar|TOC\d)$/i;
const CHARACTERS = new Map([
  ['tab', '\t'],
  ['ptab', '\t'],
  ['br', '\n'],
  ['cr', '\n'],
  ['noBreakHyphen', '-'],
]);
const SLICE = 1 << 16;

/** The body, with its tables and text boxes, and then the notes. `line` counts the paragraphs. */
export function readDocx(bytes: Uint8Array): Unit[] {
  if (bytes[0] !== 0x50 || bytes[1] !== 0x4b) {
    const reason =
      bytes[0] === 0xd0 && bytes[1] === 0xcf
        ? 'this Word file has a password, or the old format .doc; save it as .docx without one'
        : `this is not a Word file: it is ${bytes.length > 0 ? 'no zip archive' : 'empty'}`;
    throw new EspalierError('bad-file', reason);
  }
  const parts = unzipParts(bytes, PARTS);
  const names = [...parts.keys()].sort();
  if (!names.at(0)?.includes('document')) {
    throw new EspalierError('bad-file', 'this is not a Word file: it has no word/document.xml');
  }
  const paragraphs: Paragraph[] = [];
  for (const name of names) readPart(name, parts.get(name)!, paragraphs);
  return paragraphs.flatMap(({ text, isProse }, i) =>
    isProse && text.trim() !== '' ? { text, line: i + 1 } : [],
  );
}

interface Paragraph {
  /** So far. */
  text: string;
  /** False if its style says otherwise. */
  isProse: boolean;
  /** Whether its present run is hidden, or code. */
  skipsRun: boolean;
  /** Whether the mark at its end is a tracked deletion, so that the next paragraph continues it. */
  runsOn?: boolean;
}

function valueOf({ attributes }: SaxesTagNS): string {
  return Object.values(attributes).find(({ local }) => local === 'val')?.value ?? '';
}

function readPart(name: string, xml: Uint8Array, paragraphs: Paragraph[]): void {
  /** The names of the open elements; empty for those that are not Word's. */
  const path: string[] = [];
  /** A text box has paragraphs within a paragraph. */
  const open: Paragraph[] = [];
  /** The length of `path` outside the element that is being left out. */
  let skippedAt = Infinity;
  /** The paragraph that has just ended, if the next continues it. */
  let unfinished: Paragraph | undefined;
  const add = (text: string): void => {
    const paragraph = open.at(-1);
    if (paragraph && !paragraph.skipsRun && path.length <= skippedAt) paragraph.text += text;
  };
  const parser = new SaxesParser({ xmlns: true });
  parser.on('opentag', (tag) => {
    checkNesting(path.length);
    const element = WORD.test(tag.uri) ? tag.local : '';
    if (element === 'altChunk') {
      const reason =
        'this Word file embeds text in another format; open it in Word and save it again';
      throw new EspalierError('bad-file', reason);
    }
    const isParagraphMark = path.at(-1) === 'rPr' && path.at(-2) === 'pPr' && path.at(-3) === 'p';
    if (isParagraphMark && path.length <= skippedAt && ['del', 'moveFrom'].includes(element))
      open.at(-1)!.runsOn = true;
    // A fallback repeats the content before it, for older programs.
    if (SKIPPED.has(element) || tag.local === 'Fallback')
      skippedAt = Math.min(skippedAt, path.length);
    const [grandparent, parent] = [path.at(-2), path.at(-1)];
    path.push(element);
    if (path.length > skippedAt) return;
    const paragraph = open.at(-1);
    if (element === 'p') {
      paragraphs.push({ text: '', isProse: true, skipsRun: false });
      open.push(unfinished ?? paragraphs.at(-1)!);
      open.at(-1)!.runsOn = false;
      unfinished = undefined;
    } else if (!paragraph) {
      return;
    } else if (element === 'r') {
      paragraph.skipsRun = false;
    } else if (element === 'pStyle') {
      paragraph.isProse = !NOT_PROSE.test(valueOf(tag));
    } else if (parent === 'r') {
      add(CHARACTERS.get(element) ?? '');
    } else if (parent === 'rPr' && grandparent === 'r') {
      const isHidden = element === 'vanish' && !/^(?:0|false|off)$/.test(valueOf(tag));
      paragraph.skipsRun ||= isHidden || (element === 'rStyle' && NOT_PROSE.test(valueOf(tag)));
    }
  });
  parser.on('closetag', () => {
    const wasSkipped = path.length > skippedAt;
    const element = path.pop()!;
    if (element === 'p' && !wasSkipped) {
      const paragraph = open.pop()!;
      if (paragraph.runsOn && paragraph.isProse && paragraph.text !== '') unfinished = paragraph;
    } else if (CONTAINERS.has(element)) {
      unfinished = undefined;
    }
    if (path.length === skippedAt) skippedAt = Infinity;
  });
  for (const event of ['text', 'cdata'] as const) {
    parser.on(event, (text) => path.at(-1) === 't' && add(text.replace(/[\r\n]+/g, ' ')));
  }
  const encoding = xml[0] === 0xff ? 'utf-16le' : xml[0] === 0xfe ? 'utf-16be' : 'utf-8';
  const decoder = new TextDecoder(encoding, { fatal: true });
  try {
    for (let at = 0; at < xml.length; at += SLICE) {
      parser.write(decoder.decode(xml.subarray(at, at + SLICE), { stream: true }));
    }
    parser.close();
  } catch (error) {
    if (error instanceof EspalierError) throw error;
    const reason = `this Word file is damaged: ${name} is not well-formed XML (${(error as Error).message})`;
    throw new EspalierError('bad-file', reason);
  }
}
