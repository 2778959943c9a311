/** The prose of a Markdown file: CommonMark, with GitHub's tables, task lists and footnotes. */
import { GFM, parser, type BlockParser } from '@lezer/markdown';
import { decodeHTMLStrict } from 'entities/decode';
import { EspalierError } from '../base/errors.js';
import { wordSet } from '../text/characters.js';
import { addHtml, isBlockElement, isSkippedElement } from './html.js';
import { lineCounter, UnitBuilder } from './unit-builder.js';
import type { Unit } from './unit.js';

type Node = ReturnType<typeof parser.parse>['topNode'];

const UNITS = /^(?:Paragraph|Task|TableCell|(?:ATX|Setext)Heading\d)$/;
/** The nodes whose text between their children is prose. */
const SPANS = wordSet('Emphasis StrongEmphasis Strikethrough');
const FRONT_MATTER =
  /^(---|\+\+\+)[ \t]*\n(?=[\p{L}\w#"'[][^\n]*[:=\]]|#)[^]*?\n(?:\1|\.\.\.)[ \t]*(?:\n|$)/u;
/** As pandoc and others write them: `## Notes {#notes .unnumbered}`. */
const HEADING_ATTRIBUTES = /\{(?:[#.][\w-][^{}]{0,200}|-)\}[ \t]*$/;
const NOTE_DEFINITION = /^( {0,3})\[\^[^\]\s]{1,100}\]:/gm;

/** Matching them can take time in the square of their number. */
const MOST_MARKS = 10_000;

const blanked = (text: string): string => text.replace(/[^\n]/g, ' ');

export function readMarkdown(source: string): Unit[] {
  const text = prepared(source);
  const checkMarks = (block: string, start: number): false => {
    if (block.length <= MOST_MARKS || block.split(/[*_[<]/).length <= MOST_MARKS + 1) return false;
    const reason = 'this paragraph has more than 10,000 of the marks * _ [ <, which is the limit';
    throw new EspalierError('too-large', reason, { line: lineCounter(source)(start) });
  };
  // A heading or a table's row is parsed before `limit` would see it.
  for (const { 0: line, index } of text.matchAll(/^.*?[#|].*/gm)) checkMarks(line, index);
  const limit: BlockParser = {
    name: 'Limit',
    before: 'SetextHeading',
    leaf: () => ({
      nextLine: (_, line, leaf) =>
        /^\s*[=-]+\s*$/.test(line.text) && checkMarks(leaf.content, leaf.start),
      finish: (_, leaf) => checkMarks(leaf.content, leaf.start),
    }),
  };
  try {
    const tree = parser.configure([GFM, { parseBlock: [limit] }]).parse(text);
    return new MarkdownWalker(source, text).read(tree.topNode);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new EspalierError('too-large', 'its quotations, lists or emphasis are nested too deeply');
  }
}

/** What the parser is given, in which every character keeps its offset. */
function prepared(source: string): string {
  return (
    source
      .replace(/(?<!\\)\\\r\n/g, '  \n')
      .replaceAll('\r\n', ' \n')
      .replaceAll('\r', '\n')
      .replace(FRONT_MATTER, blanked)
      .replace(/^[ \t>|:-]+$/gm, withoutLastSpaces)
      // The parser knows no footnotes, so each becomes a list item, whose indented paragraphs are no code.
      .replace(NOTE_DEFINITION, (mark) => '- '.padStart(mark.length, '\n'))
  );
}

/** The parser sees no table if spaces follow the rule under its header. */
function withoutLastSpaces(line: string): string {
  const rule = line.trimEnd();
  if (!rule.includes('|') || !rule.includes('-')) return line;
  return rule.replace('-', '-'.repeat(1 + line.length - rule.length));
}

function childrenOf(node: Node): Node[] {
  const children: Node[] = [];
  for (let child = node.firstChild; child; child = child.nextSibling) children.push(child);
  return children;
}

const labelOf = (written: string): string => written.replace(/\s+/g, ' ').trim().toLowerCase();

class MarkdownWalker {
  /** Gets the text. */
  private readonly builder: UnitBuilder;
  /** The labels that have a link target, with their brackets. */
  private readonly labels: ReadonlySet<string>;
  /** The element of inline HTML, such as `code`, whose content is being left out. */
  private skipped: string | undefined;

  /** `text` is the prepared source. */
  constructor(
    source: string,
    private readonly text: string,
  ) {
    this.builder = new UnitBuilder(source);
    const definitions = text.matchAll(/^[ >]{0,20}(\[[^[\]\n]{1,999}\]):/gm);
    this.labels = new Set(Array.from(definitions, ([, label]) => labelOf(label)));
  }

  read(document: Node): Unit[] {
    this.block(document);
    return this.builder.finish();
  }

  private slice({ from, to }: Node): string {
    return this.text.slice(from, to);
  }

  /** Code, comments, rules and link targets hold no unit, and so give no text. */
  private block(node: Node): void {
    if (UNITS.test(node.name)) {
      this.skipped = undefined;
      const written = this.slice(node);
      const attributes = node.name.startsWith('ATX') ? HEADING_ATTRIBUTES.exec(written) : null;
      const end = attributes ? node.from + attributes.index : node.to;
      const children = childrenOf(node).filter(({ from }) => from < end);
      if (!written.startsWith('$$')) this.inline(children, node.from, end);
      this.builder.endUnit();
    } else if (node.name === 'HTMLBlock') {
      const html = this.slice(node);
      const isQuoted = node.getChild('QuoteMark') !== null;
      addHtml(this.builder, isQuoted ? html.replace(/^[ >]+/gm, blanked) : html, node.from);
      this.builder.endUnit();
    } else {
      for (const child of childrenOf(node)) this.block(child);
    }
  }

  /** Adds the stretch from `from` to `to`, in which these are the nodes. */
  private inline(nodes: Node[], from: number, to: number): void {
    for (const node of nodes) {
      if (!this.skipped) this.builder.copy(from, node.from);
      from = node.to;
      if (node.name === 'HTMLTag') this.tag(this.slice(node));
      else if (!this.skipped) this.span(node);
    }
    if (!this.skipped) this.builder.copy(from, to);
  }

  /** Any other node is a mark, and gives nothing. */
  private span(node: Node): void {
    const { builder } = this;
    const { name, from, to } = node;
    if (SPANS.has(name)) this.inline(childrenOf(node), from, to);
    else if (name === 'Link' || name === 'Image') this.link(node);
    else if (name === 'URL') builder.copy(from, to);
    else if (name === 'Escape') builder.replace(from, to, this.text[to - 1]);
    else if (name === 'HardBreak') this.hardBreak(node);
    else if (name === 'InlineCode' || name === 'Autolink') builder.space();
    else if (name === 'Entity') {
      const written = this.slice(node);
      if (decodeHTMLStrict(written) === written) builder.copy(from, to);
      else builder.decode(from, to);
    }
  }

  /** One space before CRLF has become two, which the writer did not type. */
  private hardBreak({ from, to }: Node): void {
    if (this.builder.source.slice(from, to) === ' \r\n') this.builder.space();
    else this.builder.lineBreak();
  }

  /** The parser takes anything in square brackets for a link, or after `!` for a picture. Without a target it is text. */
  private link(node: Node): void {
    const isPicture = node.name === 'Image';
    const start = node.from + Number(isPicture);
    const children = childrenOf(node);
    const close = children.findIndex((child, i) => i > 0 && child.name === 'LinkMark');
    const end = children[close].to;
    const label = node.to - end > 2 ? this.text.slice(end, node.to) : this.text.slice(start, end);
    const isLink = (end < node.to && this.text[end] === '(') || this.labels.has(labelOf(label));
    const content = children.slice(1, close);
    const isNoteMark = /^\[(?:\^\S+|![A-Z]+)\]$/.test(this.text.slice(start, node.to));
    if (isNoteMark) this.builder.copy(node.from, start);
    else if (!isLink) this.inline(content, node.from, node.to);
    else if (isPicture) this.builder.space();
    else this.inline(content, start + 1, end - 1);
  }

  private tag(written: string): void {
    const [, slash, given = ''] = /^<(\/?)\s*([a-z][\w-]*)/i.exec(written) ?? [];
    const name = given.toLowerCase();
    if (this.skipped) {
      if (slash && name === this.skipped) this.skipped = undefined;
    } else if (name === 'br') {
      this.builder.lineBreak();
    } else if (isBlockElement(name) && !isSkippedElement(name)) {
      this.builder.endUnit();
    } else if (isSkippedElement(name) && !slash) {
      this.builder.space();
      if (!/^(?:img|input|embed)$/.test(name) && !written.endsWith('/>')) this.skipped = name;
    }
  }
}
