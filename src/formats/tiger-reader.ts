/**
 * The streaming reader of TIGER-XML. The text is cut wherever a sentence or a document may start.
 * After a fault in the XML a new parser takes over at the next cut, so only one sentence is lost.
 * No external entity or subcorpus is ever opened.
 */
import type { SaxesParser, SaxesTagPlain } from 'saxes';
import { EspalierError } from '../base/errors.js';
import { MAX_DEPTH, TOO_DEEP } from '../tree/nesting.js';
import { checkTreeText, excerpt, type FormatReader, type Found } from './format-reader.js';
import { checkNodeCount, graphFault, graphSentence, type GraphNode } from './sentence-graph.js';
import { XmlEntities } from './xml-entities.js';

interface Element {
  name: string;
  attributes: Partial<Record<string, string>>;
  line: number;
}

interface Sentence {
  id?: string;
  line: number;
  /** Its `t`, `nt` and `edge` elements, in order. */
  elements: Element[];
}

const CUT = /<(?:s|corpus|\?xml)[\s>]/g;
/** The end of a chunk that may be the start of a cut. */
const UNDECIDED = /<[?a-z]{0,6}$/;

export class TigerReader implements FormatReader {
  private readonly found: Found[] = [];
  private parser: SaxesParser;
  private entities = new XmlEntities();
  /** What to add to the parser's line and, on its first line, its column. */
  private origin = { line: 0, column: 0 };
  /** The elements that are open, outside any sentence. */
  private readonly open: string[] = [];
  private sentence?: Sentence;
  private state: 'prologue' | 'reading' | 'broken' = 'prologue';
  private held = '';
  private afterReturn = false;
  private sinceCut = { length: 0, line: 1 };

  constructor(
    private readonly Parser: new () => SaxesParser,
    private readonly file?: string,
    private readonly onWarning?: (message: string) => void,
  ) {
    this.parser = this.newParser('');
  }

  push(chunk: string): Found[] {
    // Joined files leave byte-order marks inside, and DOS ends a file with Ctrl-Z.
    const text = this.held + chunk.replaceAll('\ufeff', '').replaceAll('\x1a', '');
    this.held = UNDECIDED.exec(text.slice(-7))?.[0] ?? '';
    let start = 0;
    for (const { 0: mark, index } of text.matchAll(CUT)) {
      this.write(text.slice(start, index));
      this.cut(mark);
      start = index;
    }
    this.write(text.slice(start, text.length - this.held.length));
    return this.found.splice(0);
  }

  end(): Found[] {
    this.write(this.held);
    this.reportUnclosed(true);
    return this.found.splice(0);
  }

  private write(text: string): void {
    if (text === '') return;
    this.count(text);
    // The parser would hold back a last CR, and so miscount the lines at a cut.
    const fresh = this.afterReturn && text[0] === '\n' ? text.slice(1) : text;
    this.afterReturn = text.endsWith('\r');
    this.parser.write(fresh.replace(/\r\n?/g, '\n'));
  }

  private count(text: string): void {
    const place = { file: this.file, line: this.sinceCut.line };
    checkTreeText((this.sinceCut.length += text.length), 'sentence', place);
  }

  private expand(name: string): string {
    const expansion = this.entities.expand(name);
    if (expansion.fault === undefined) {
      this.count(expansion.text);
      return expansion.text;
    }
    this.report(expansion.fault, this.place());
    return '';
  }

  private cut(mark: string): void {
    const { line, column } = this.place();
    this.sinceCut = { length: 0, line };
    const isDocument = mark.startsWith('<?');
    const isWithin =
      this.state === 'prologue' || (this.state === 'reading' && this.open.length > 0);
    if (isWithin && !isDocument && !this.sentence) return;

    this.reportUnclosed(isDocument);
    if (isDocument) this.entities = new XmlEntities();
    if (!mark.startsWith('<s')) this.open.length = 0;
    const reopened = this.open.map((name) => `<${name}>`).join('');
    this.parser = this.newParser(reopened);
    this.origin = { line: line - 1, column: column - reopened.length };
    this.state = reopened === '' ? 'prologue' : 'reading';
  }

  private newParser(reopened: string): SaxesParser {
    const parser = new this.Parser();
    parser.write(reopened);
    // What is no name follows a bare "&", which the parser reports.
    const lookUp = (_: object, name: string): string | undefined =>
      /^[\p{L}_:][\p{L}\p{N}_:.-]*$/u.test(name) ? this.expand(name) : undefined;
    parser.ENTITIES = new Proxy({}, { get: lookUp });
    parser.on('doctype', (doctype) => (this.entities = new XmlEntities(doctype)));
    parser.on('opentag', (tag) => this.state !== 'broken' && this.enter(tag));
    parser.on('closetag', (tag) => this.state !== 'broken' && this.leave(tag.name));
    parser.on('error', ({ message }) => {
      const cause = message.replace(/^\d+:\d+: |\.$/g, '').slice(0, 80);
      this.report(`this is not well-formed XML: ${cause}`, this.place());
    });
    return parser;
  }

  private place(): { line: number; column: number } {
    const { line, column } = this.parser;
    return {
      line: this.origin.line + line,
      column: column + (line === 1 ? this.origin.column : 0),
    };
  }

  private enter({ name, attributes }: SaxesTagPlain): void {
    const { line } = this.place();
    this.state = 'reading';
    if ('external' in attributes) {
      const part = `the <${excerpt(name)}> in "${excerpt(attributes.external, 200)}"`;
      this.onWarning?.(
        `${this.file ?? 'input'}:${line}: ${part} is not read from here; give that file too, or its folder`,
      );
    }
    if (this.sentence) {
      if (/^(?:n?t|edge)$/.test(name)) this.sentence.elements.push({ name, attributes, line });
    } else if (name === 's') {
      this.sentence = { id: attributes.id, line, elements: [] };
    } else if (name === 't') {
      this.report('this word stands in no <s> element', { line });
    } else if (this.open.push(name) > MAX_DEPTH) {
      throw new EspalierError('too-large', TOO_DEEP, { file: this.file, line });
    }
  }

  private leave(name: string): void {
    const { sentence, file } = this;
    if (!sentence) this.open.pop();
    else if (name === 's') {
      this.found.push(graphSentence(() => link(sentence.elements), { ...sentence, file }));
      this.sentence = undefined;
    }
  }

  private reportUnclosed(endsDocument: boolean): void {
    if (this.sentence) {
      const hint = 'it lacks "</s>" or a quotation mark, or has a bare "&"';
      this.report(`the sentence that starts here never ends: ${hint}`, {
        line: this.sentence.line,
      });
    } else if (endsDocument && this.open.length > 0) {
      const reason = `the document ends before "</${excerpt(this.open[0])}>": it is cut short, or has a bare "&"`;
      this.report(reason, { line: this.place().line });
    }
  }

  /** Only the first fault after a cut is reported, since the others follow from it. */
  private report(reason: string, place: { line: number; column?: number }): void {
    if (this.state === 'broken') return;
    this.found.push(new EspalierError('bad-treebank', reason, { file: this.file, ...place }));
    this.state = 'broken';
    this.sentence = undefined;
  }
}

function link(elements: Element[]): GraphNode[] {
  const nodes = new Map<string, GraphNode>();
  const edges: [Element, GraphNode][] = [];
  let latest: GraphNode | undefined;
  for (const element of elements) {
    const { name, line } = element;
    if (name === 'edge') {
      // An edge in a word is a dependency.
      if (latest && latest.word === undefined) edges.push([element, latest]);
      continue;
    }
    const id = attribute(element, 'id');
    if (nodes.has(id)) throw graphFault(`two nodes have the id "${excerpt(id)}"`, line);
    latest =
      name === 't'
        ? { word: attribute(element, 'word'), label: attribute(element, 'pos'), line }
        : { label: attribute(element, 'cat'), line };
    checkNodeCount(nodes.set(id, latest).size);
  }
  for (const [edge, parent] of edges) {
    const id = attribute(edge, 'idref');
    const child = nodes.get(id);
    if (!child || child.parent) {
      const fault = child ? 'has a parent already' : 'is not in this sentence';
      throw graphFault(`the edge leads to "${excerpt(id)}", which ${fault}`, edge.line);
    }
    child.parent = parent;
    child.edge = edge.attributes.label;
  }
  return [...nodes.values()];
}

function attribute({ name, attributes, line }: Element, key: string): string {
  const value = attributes[key]?.replace(/^ +|(?<! ) +$/g, '');
  if (value) return value;
  throw graphFault(`this <${name}> has no "${key}", or an empty one`, line);
}
