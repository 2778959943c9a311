/** The text that an HTML page shows, less its code. */
import { Parser } from 'htmlparser2';
import { wordSet } from '../text/characters.js';
import { UnitBuilder } from './unit-builder.js';
import { checkNesting, type Unit } from './unit.js';

const BLOCKS = wordSet(`
  address article aside blockquote body button caption center dd details dialog div dl dt fieldset
  figcaption figure footer form h1 h2 h3 h4 h5 h6 header hgroup hr legend li main menu nav ol p pre
  section summary table tbody td tfoot th thead tr ul`);

/** These take room on the page, so the words on either side do not touch. */
const NOT_PROSE = wordSet(`
  audio canvas code embed iframe img input math object pre samp select svg textarea video`);
const UNSEEN = wordSet('datalist del noscript rp rt script style template title xml');
/** The text of a link from a footnote back to its place. */
const BACKLINK =
  /^\s*(?:[↩↑^]|&#8617;|&#x21a9;|&larrhk;|&uarr;)(?:[\ufe0e\ufe0f]|&#xfe0[ef];)?\s*$/i;

/** Whether an element of this name starts and ends a unit. */
export function isBlockElement(name: string): boolean {
  return BLOCKS.has(name);
}

/** Whether the text in an element of this name is left out. */
export function isSkippedElement(name: string): boolean {
  return NOT_PROSE.has(name) || UNSEEN.has(name);
}

export function readHtml(source: string): Unit[] {
  const builder = new UnitBuilder(source);
  addHtml(builder, source, 0);
  return builder.finish();
}

/** `html` stands at `offset` in the builder's source. */
export function addHtml(builder: UnitBuilder, html: string, offset: number): void {
  const open: { name: string; isSkipped: boolean; isHidden: boolean; href?: string }[] = [];
  const isSkipping = (): boolean => open.at(-1)?.isSkipped ?? false;
  const parser = new Parser(
    {
      onopentag(name, { hidden, style = '', href }: Partial<Record<string, string>>) {
        checkNesting(open.length);
        const parent = open.at(-1);
        // The raised number of a footnote would become part of the word before it.
        const isNoteMark =
          (parent?.name === 'sup' && href !== undefined) ||
          (name === 'sup' && parent?.href?.startsWith('#') === true);
        const isHidden = hidden !== undefined || /display\s*:\s*none/i.test(style);
        if (!isSkipping() && !isHidden) {
          if (BLOCKS.has(name)) builder.endUnit();
          else if (name === 'br') builder.lineBreak();
          else if (NOT_PROSE.has(name)) builder.space();
        }
        const isSkipped = isSkipping() || isSkippedElement(name) || isHidden || isNoteMark;
        open.push({ name, isSkipped, isHidden, href });
      },
      onclosetag(name) {
        const wasHidden = open.pop()?.isHidden;
        if (BLOCKS.has(name) && !isSkipping() && !wasHidden) builder.endUnit();
      },
      ontext(text) {
        // `startIndex` is wrong after a closing tag with a space in it.
        const end = offset + parser.endIndex + 1;
        const isBacklink = open.at(-1)?.href?.startsWith('#') && BACKLINK.test(text);
        if (!isSkipping() && !isBacklink) builder.decode(end - text.length, end);
      },
    },
    { decodeEntities: false, recognizeSelfClosing: true },
  );
  parser.end(html);
}
