/** Writes a grammar and its projections into the kernels' memory: see kernels/bitext/layout.ts. */
import type { Heap } from '../../wasm/heap.js';
import type { Address } from '../../wasm/kernels.js';
import { NOTHING, symbolCount, type Projection } from '../grammar.js';
import { leafCount, type ModelData } from '../model-file.js';

const [SOURCE_END, TARGET_END] = [1, 2];

const bitsOf = (cost: number): number => new Uint32Array(Float32Array.of(cost).buffer)[0];

/** Writes lists of words end to end. List `i` lies from the `i`th address up to the next. */
function writeLists(heap: Heap, lists: number[][]): Address[] {
  const addresses = [heap.record(lists.flat())];
  lists.forEach((list, i) => addresses.push(addresses[i] + 4 * list.length));
  return addresses;
}

const emptyLists = (length: number): number[][] => Array.from({ length }, () => []);

export function layOutProjection(heap: Heap, projection: Projection): Address {
  const { parents, lefts, rights, costs } = projection;
  const symbols = symbolCount(projection);
  const [binaries, unaries] = [emptyLists(symbols), emptyLists(symbols)];
  lefts.forEach((left, rule) => {
    const [lists, child] = rights[rule] === NOTHING ? [unaries, left] : [binaries, rights[rule]];
    lists[left].push(parents[rule], child, bitsOf(costs[rule]));
  });
  return heap.record([
    symbols,
    ...[binaries, unaries].map((lists) => heap.record(writeLists(heap, lists))),
  ]);
}

export interface GrammarLayout {
  symbols: Address;
  /** For each leaf symbol, a rule that makes it at no cost. */
  leafRules: Address[];
}

export function layOutGrammar(heap: Heap, { grammar, projections }: ModelData): GrammarLayout {
  const { parents, lefts, rights, costs, inverted, sides } = grammar;
  const ruleOf = (parent: number, cost: number, number: number): number[] => [
    ...[parent, bitsOf(cost), number],
    ...projections.map(({ symbols }) => Math.max(0, symbols[parent])),
  ];
  const unaries = emptyLists(sides.length);
  /** By symbol, then by four times the sibling's sides plus the corner, then by sibling. */
  const approaches = unaries.map(() => new Map<number, Map<number, number[]>>());
  const addTo = (symbol: number, sibling: number, corner: number, rule: number[]): void => {
    const key = 4 * sides[sibling] + corner;
    const meetings = approaches[symbol].get(key) ?? new Map<number, number[]>();
    meetings.set(sibling, [...(meetings.get(sibling) ?? []), ...rule]);
    approaches[symbol].set(key, meetings);
  };
  parents.forEach((parent, number) => {
    const [left, right, rule] = [
      lefts[number],
      rights[number],
      ruleOf(parent, costs[number], number),
    ];
    if (right === NOTHING) return unaries[left].push(...rule);
    addTo(left, right, inverted[number] ? SOURCE_END : SOURCE_END | TARGET_END, rule);
    addTo(right, left, inverted[number] ? TARGET_END : 0, rule);
  });

  const records = approaches.map((ofSymbol) =>
    [...ofSymbol].flatMap(([key, meetings]) => [
      key & 3,
      key >> 2,
      ...writeMeetings(heap, meetings),
    ]),
  );
  const [recordsAt, unariesAt] = [records, unaries].map((lists) => writeLists(heap, lists));
  return {
    symbols: heap.record(
      unaries.flatMap((_, s) => [recordsAt[s], recordsAt[s + 1], unariesAt[s], unariesAt[s + 1]]),
    ),
    leafRules: writeLists(
      heap,
      Array.from({ length: leafCount(grammar) }, (_, leaf) => ruleOf(leaf, 0, 0)),
    ),
  };
}

/** In the order of the siblings, in which the search reads their rows. Gives the start and the end. */
function writeMeetings(heap: Heap, rulesBySibling: Map<number, number[]>): Address[] {
  const meetings = [...rulesBySibling].sort(([a], [b]) => a - b);
  const at = writeLists(
    heap,
    meetings.map(([, rules]) => rules),
  );
  return writeLists(heap, [meetings.flatMap(([sibling], i) => [sibling, at[i], at[i + 1]])]);
}
