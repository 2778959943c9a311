/** Writes a grammar and its projections into the kernels' memory: see kernels/bitext/layout.ts. */
import type { Heap } from '../kernels/heap.js';
import type { Address } from '../kernels/kernels.js';
import { NOTHING, symbolCount, type Projection } from './grammar.js';
import { leafCount, type ModelData } from './model-file.js';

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
  /** By symbol, then by four times the sibling plus the corner. */
  const meetings = unaries.map(() => new Map<number, number[]>());
  const addTo = (symbol: number, sibling: number, corner: number, rule: number[]): void => {
    const key = 4 * sibling + corner;
    meetings[symbol].set(key, [...(meetings[symbol].get(key) ?? []), ...rule]);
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

  const meetingRecords = meetings.map((ofSymbol) => {
    const at = writeLists(heap, [...ofSymbol.values()]);
    return [...ofSymbol.keys()].flatMap((key, i) => [
      key >> 2,
      sides[key >> 2],
      key & 3,
      at[i],
      at[i + 1],
    ]);
  });
  const [meetingsAt, unariesAt] = [meetingRecords, unaries].map((lists) => writeLists(heap, lists));
  return {
    symbols: heap.record(
      unaries.flatMap((_, s) => [meetingsAt[s], meetingsAt[s + 1], unariesAt[s], unariesAt[s + 1]]),
    ),
    leafRules: writeLists(
      heap,
      Array.from({ length: leafCount(grammar) }, (_, leaf) => ruleOf(leaf, 0, 0)),
    ),
  };
}
