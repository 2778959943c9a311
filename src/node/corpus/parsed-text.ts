/**
 * How far into running text an output file reaches, told by its characters and not by its sentences.
 * A run can so go on after a release that ended sentences in other places.
 */
import { createHash } from 'node:crypto';
import type { InputSegment } from '../../api/engine.js';
import { SPACE } from '../../text/characters.js';
import type { Identity } from './identity.js';

const SPACES = new RegExp(`[${SPACE}]+`, 'g');
const LEAF = /\([^ ()]* ([^ ()]+)\)/g;
const CONLLU_TEXT = '# text = ';

/** What every output format keeps of a text. */
const visible = (text: string): string =>
  text.replace(SPACES, '').replaceAll('(', '-LRB-').replaceAll(')', '-RRB-');

/** The input's text that a line of the output holds. It is called for each line in turn. */
type LineReader = (line: string) => string;

/** `gap` blank lines end a sentence's list of trees, of which only the first counts. */
function treeReader(gap: number): LineReader {
  let [blanks, isRepeat] = [gap, false];
  return (line) => {
    if (line.startsWith('(')) isRepeat = blanks < gap;
    blanks = line === '' ? blanks + 1 : 0;
    return isRepeat ? '' : Array.from(line.matchAll(LEAF), ([, word]) => word).join('');
  };
}

/** None unless the run parses running text on one machine, into a format of the first release. */
function readerFor(options: Identity['options']): LineReader | undefined {
  if (options.input !== '"text"' || 'field' in options || 'cluster' in options) return undefined;
  const isList = 'kbest' in options || 'samples' in options;
  const readers: Record<string, LineReader | undefined> = {
    brackets: treeReader(isList ? 1 : 0),
    pretty: treeReader(isList ? 2 : 0),
    json: (line) => (JSON.parse(line) as { text: string }).text,
    conllu: (line) => (line.startsWith(CONLLU_TEXT) ? line.slice(CONLLU_TEXT.length) : ''),
  };
  return readers[JSON.parse(options.output) as string];
}

export class ParsedText {
  /** How many visible characters of the output the input has still to give. */
  private left = 0;
  /** The running hash of the output's visible characters. */
  private readonly written = createHash('sha256');
  /** The running hash of the input's. */
  private readonly passed = createHash('sha256');

  /** `blocks` are the bytes of whole records, none of which is a failure. */
  static async of(
    blocks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
    options: Identity['options'],
  ): Promise<ParsedText | undefined> {
    const textOf = readerFor(options);
    if (!textOf) return undefined;
    const [parsed, decoder] = [new ParsedText(), new TextDecoder()];
    let unfinished = '';
    for await (const block of blocks) {
      const lines = decoder.decode(block, { stream: true }).split('\n');
      lines[0] = unfinished + lines[0];
      unfinished = lines.pop()!;
      const text = visible(lines.map(textOf).join(''));
      parsed.written.update(text);
      parsed.left += text.length;
    }
    return parsed;
  }

  /** Whether the input has given as many characters as the output holds. */
  get isPassed(): boolean {
    return this.left <= 0;
  }

  /** Whether they were the same ones. */
  get isSame(): boolean {
    return this.passed.copy().digest('hex') === this.written.copy().digest('hex');
  }

  /** Takes the input's next segment. If the output ends within it, returns the part that is not parsed. */
  pass(segment: InputSegment): InputSegment | undefined {
    const whole = visible(segment.text);
    const taken = whole.slice(0, this.left);
    this.passed.update(taken);
    this.left -= taken.length;
    if (taken.length === whole.length) return undefined;
    const { text, start, line } = segment;
    let cut = 0;
    for (let count = 0; (count += visible(text[cut]).length) <= taken.length;) cut++;
    const lineBreaks = text.slice(0, cut).match(/\r\n?|\n/g)?.length ?? 0;
    return { ...segment, text: text.slice(cut), start: start + cut, line: line + lineBreaks };
  }
}
