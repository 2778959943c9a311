/**
 * A sentence as it goes to Python and back. Its tree is lists in preorder, which Python reads
 * quickly and without recursion. It has no words, since Python cuts them from its own string.
 */
import type { ParseTree, Sentence, Token } from '../../api/sentence.js';
import { preorder } from '../../tree/tree.js';

/** What only some options give a node. */
interface Details extends Pick<ParseTree, 'functions' | 'coindex' | 'confidence' | 'substate'> {
  /** Of an empty element, which is no token. */
  word?: string;
  /** Where a node that covers no token lies, from the sentence's start. */
  offset?: number;
}

interface FlatTree {
  /** Each node's label. */
  labels: string[];
  /** How many children each node has. */
  arities: number[];
  /** For each node, if any node has some. */
  details?: Details[];
}

export interface FlatSentence extends FlatTree, Omit<Sentence, 'tree' | 'tokens' | 'text'> {
  /** Where the sentence starts in the input. */
  start: number;
  /** Where it ends. */
  end: number;
  /** Each token's start and end, from the sentence's start. */
  offsets: number[];
  /** Whether its text is its words with spaces between, and not a stretch of the input. */
  isSpaced?: boolean;
}

export interface ReturnedSentence extends FlatTree, Pick<Sentence, 'heads' | 'ud'> {
  /** Each token's text, start and end. */
  tokens: [string, number, number][];
}

/** A sentence with no tokens lies at `blankStart`. */
export function flatten({ tree, tokens, text, ...rest }: Sentence, blankStart = 0): FlatSentence {
  const start = tokens.at(0)?.start ?? blankStart;
  const end = tokens.at(-1)?.end ?? start;
  const offsets = tokens.flatMap((token) => [token.start - start, token.end - start]);
  const nodes = preorder(tree);
  const flat: FlatSentence = {
    ...rest,
    start,
    end,
    offsets,
    labels: nodes.map(({ label }) => label),
    arities: nodes.map(({ children }) => children.length),
  };
  if (text.length !== end - start) flat.isSpaced = true;
  if (tokens.length > 0 && nodes.some(hasDetails)) {
    flat.details = nodes.map((node) => detailsOf(node, start));
  }
  return flat;
}

const isEmpty = ({ span }: ParseTree): boolean => span[0] === span[1];

function hasDetails(node: ParseTree): boolean {
  const { functions, coindex, confidence, substate } = node;
  return isEmpty(node) || (functions ?? coindex ?? confidence ?? substate) !== undefined;
}

function detailsOf(node: ParseTree, origin: number): Details {
  const { functions, coindex, confidence, substate, word, start } = node;
  const details = { functions, coindex, confidence, substate };
  return isEmpty(node) ? { ...details, word, offset: start - origin } : details;
}

/** The parts of the sentence that searching, drawing and CoNLL-U need. */
export function restore(
  returned: ReturnedSentence,
): Pick<Sentence, 'tree' | 'tokens' | 'heads' | 'ud'> {
  const { labels, arities, details, heads, ud } = returned;
  const tokens: Token[] = [];
  let next = 0;
  function readNode(): ParseTree {
    const [index, first] = [next++, tokens.length];
    const [label, own] = [labels[index], details?.[index]];
    const children = Array.from({ length: arities[index] }, readNode);
    let word = own?.word;
    if (index > 0 && children.length === 0 && word === undefined) {
      const [text, start, end] = returned.tokens[first];
      tokens.push({ text, tag: label, start, end });
      word = text;
    }
    const [start, end] = first < tokens.length ? [tokens[first].start, tokens.at(-1)!.end] : [0, 0];
    return { ...own, label, children, word, span: [first, tokens.length], start, end };
  }
  return { tree: readNode(), tokens, heads, ud };
}
