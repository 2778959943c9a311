/** The symbols and rules of a `.gr` file, from the objects that versions 1.5 to 1.7 store. */
import {
  MAX_CYCLES,
  MAX_SUBSTATES,
  MAX_SYMBOLS,
  tooLarge,
  type BerkeleyGrammar,
  type BerkeleyRule,
  type BerkeleySymbol,
  type SplitTree,
} from './grammar.js';
import { readJavaStream } from './java-stream.js';
import {
  asArray,
  asList,
  asNumber,
  asNumbers,
  asText,
  asTextMap,
  classOf,
  damagedGrammar,
  field,
  readNumbers,
  type JavaValue,
} from './java-values.js';
import { unmarked } from './labels.js';
import { readLexicon, unsupported } from './read-lexicon.js';

/** `stream` is the file's contents, unzipped. Rules are read from it when they are visited. */
export function readGrammar(stream: Uint8Array): BerkeleyGrammar {
  const data = readJavaStream(stream);
  const [grammar, lexicon] = [field(data, 'gr'), field(data, 'lex')];
  if (classOf(grammar) !== 'Grammar') throw unsupported(`a ${classOf(grammar)}`);
  if (field(grammar, 'logarithmMode')) throw unsupported('logarithms for probabilities');
  const symbols = readSymbols(grammar, field(data, 'numbs'));
  const rules = new RuleReader(symbols);
  const listed = (name: string): JavaValue[] =>
    asArray(field(grammar, name), symbols.length).flatMap(asList);
  // The parser's own loading moves the binary rules from lists to arrays.
  const binaries = field(grammar, 'binaryRulesWithParent')
    ? listed('binaryRulesWithParent')
    : asArray(field(grammar, 'splitRulesWithP'), symbols.length).flatMap((row) => asArray(row));
  const paths = field(grammar, 'closedSumPaths');
  return {
    symbols,
    binaries: binaries.map((rule) => rules.binary(rule)),
    unaries: listed('closedSumRulesWithParent').map((rule) => rules.unary(rule, paths)),
    bestUnaries: listed('closedViterbiRulesWithParent').map((rule) => rules.unary(rule, null)),
    lexicon: readLexicon(lexicon, symbols),
    words: Math.round(asNumber(field(lexicon, 'totalTokens') ?? 0)),
  };
}

function readSymbols(grammar: JavaValue, numberers: JavaValue): BerkeleySymbol[] {
  const counts = asNumbers(field(grammar, 'numSubStates'));
  if (counts.length > MAX_SYMBOLS) throw tooLarge(`${MAX_SYMBOLS} symbols`);
  const arePhrases = asNumbers(field(grammar, 'isGrammarTag'), counts.length);
  const splits = asArray(field(grammar, 'splitTrees'), counts.length);
  const numbers = asTextMap(field(asTextMap(numberers).get('tags') ?? null, 'objectToInt'));
  const names = new Map([...numbers].map(([name, number]) => [field(number, 'i'), name]));
  return Array.from(counts, (substates, symbol) => {
    if (substates > MAX_SUBSTATES) throw tooLarge(`${MAX_SUBSTATES} substates of one symbol`);
    if (!Number.isInteger(substates) || substates < 1) throw damagedGrammar('a symbol is empty');
    return {
      name: unmarked(asText(names.get(symbol) ?? null)),
      isPhrase: symbol === 0 || arePhrases[symbol] !== 0,
      substates,
      splits: readSplits(splits[symbol]),
    };
  });
}

function readSplits(top: JavaValue): SplitTree {
  // The objects of a stream may be shared or form a cycle, so the nodes are counted.
  let nodes = 0;
  const read = (tree: JavaValue, depth: number): SplitTree => {
    if (depth > MAX_CYCLES) throw tooLarge(`${MAX_CYCLES} cycles of splits`);
    if (nodes++ > MAX_SUBSTATES * MAX_CYCLES) throw damagedGrammar('a symbol has too many splits');
    const children = asList(field(tree, 'children')).map((child) => read(child, depth + 1));
    return { substate: asNumber(field(tree, 'label')), children };
  };
  return read(top, 0);
}

class RuleReader {
  /** By symbol, a scratch array with a probability for each substate. */
  private readonly rooms: Float64Array[];
  private readonly vias = new Map<number, Float64Array>();

  constructor(private readonly symbols: BerkeleySymbol[]) {
    this.rooms = symbols.map(({ substates }) => new Float64Array(substates));
  }

  binary(rule: JavaValue): BerkeleyRule {
    const [parent, left, right] = ['parentState', 'leftChildState', 'rightChildState'].map((name) =>
      this.symbol(field(rule, name)),
    );
    const rows = asArray(field(rule, 'scores'), this.symbols[left].substates);
    return this.rule({ parent, left, right, via: -1 }, rows);
  }

  /** `paths` is [parent][child]: the symbol between them, where 0 and -1 both mean none. */
  unary(rule: JavaValue, paths: JavaValue): BerkeleyRule {
    const [parent, right] = ['parentState', 'childState'].map((name) =>
      this.symbol(field(rule, name)),
    );
    const { length } = this.symbols;
    if (paths && !this.vias.has(parent)) {
      this.vias.set(parent, asNumbers(asArray(paths, length)[parent], length));
    }
    const between = paths ? this.vias.get(parent)![right] : 0;
    const via = between > 0 ? this.symbol(between) : -1;
    return this.rule({ parent, left: -1, right, via }, [field(rule, 'scores')]);
  }

  private symbol(value: JavaValue): number {
    const symbol = asNumber(value);
    if (!(symbol in this.symbols)) throw damagedGrammar(`a rule has the unknown symbol ${symbol}`);
    return symbol;
  }

  /** `rows` is [left][right][parent], with null for a pair of children that has no probability. */
  private rule(symbols: Omit<BerkeleyRule, 'read'>, rows: JavaValue[]): BerkeleyRule {
    const room = this.rooms[symbols.parent];
    const rights = this.symbols[symbols.right].substates;
    return {
      ...symbols,
      read(visit) {
        for (let left = 0; left < rows.length; left++) {
          const row = asArray(rows[left], rights);
          for (let right = 0; right < rights; right++) {
            if (row[right]) visit(left, right, readNumbers(row[right], room));
          }
        }
      },
    };
  }
}
