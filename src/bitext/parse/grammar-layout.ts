/** Writes a grammar and its projections into the kernels' memory: see kernels/bitext/layout.ts. */
import type { Address, Heap } from '../../wasm/heap.js';
import { NOTHING, symbolCount, type ProjectedGrammar } from '../grammar.js';
import { leafCount, type BitextModelData } from '../model-file.js';
import {
  CornerRulesRecord,
  SiblingRulesRecord,
  ProjectedRuleRecord,
  ProjectionRecord,
  RuleRecord,
  SOURCE_END,
  SymbolRecord,
  TARGET_END,
  type ProjectedRuleFields,
  type RuleFields,
} from '../../wasm/generated/bitext.js';
import { storeRecord, storeRecordLists, storeRecords, type Range } from '../../wasm/records.js';

const emptyLists = <Fields>(length: number): Fields[][] => Array.from({ length }, () => []);

export function layOutProjection(heap: Heap, projection: ProjectedGrammar): Address {
  const { parents, lefts, rights, costs } = projection;
  const symbols = symbolCount(projection);
  const [binaries, unaries] = [0, 1].map(() => emptyLists<ProjectedRuleFields>(symbols));
  lefts.forEach((left, rule) => {
    const [lists, child] = rights[rule] === NOTHING ? [unaries, left] : [binaries, rights[rule]];
    lists[left].push({ parent: parents[rule], child, cost: costs[rule] });
  });
  const [byLeft, byOnlyChild] = [binaries, unaries].map((lists) =>
    heap.list(storeRecordLists(heap, ProjectedRuleRecord, lists)),
  );
  return storeRecord(heap, ProjectionRecord, { symbols, byLeft, byOnlyChild }).at;
}

export interface GrammarLayout {
  symbols: Address;
  /** For each leaf symbol, a rule that makes it at no cost. */
  leafRules: Address[];
}

export function layOutGrammar(
  heap: Heap,
  { grammar, projections }: BitextModelData,
): GrammarLayout {
  const { parents, lefts, rights, costs, inverted, sides } = grammar;
  const ruleOf = (parent: number, cost: number, number: number): RuleFields => {
    const [sourceParent, targetParent] = projections.map(({ symbols }) =>
      Math.max(0, symbols[parent]),
    );
    return { parent, cost, number, sourceParent, targetParent };
  };
  const unaries = emptyLists<RuleFields>(sides.length);
  /** By symbol, then by four times the sibling's sides plus the corner, then by sibling. */
  const binaries = unaries.map(() => new Map<number, Map<number, RuleFields[]>>());
  const addTo = (symbol: number, sibling: number, corner: number, rule: RuleFields): void => {
    const key = 4 * sides[sibling] + corner;
    const siblings = binaries[symbol].get(key) ?? new Map<number, RuleFields[]>();
    siblings.set(sibling, [...(siblings.get(sibling) ?? []), rule]);
    binaries[symbol].set(key, siblings);
  };
  parents.forEach((parent, number) => {
    const [left, right, rule] = [
      lefts[number],
      rights[number],
      ruleOf(parent, costs[number], number),
    ];
    if (right === NOTHING) return unaries[left].push(rule);
    addTo(left, right, inverted[number] ? SOURCE_END : SOURCE_END | TARGET_END, rule);
    addTo(right, left, inverted[number] ? TARGET_END : 0, rule);
  });

  const records = binaries.map((ofSymbol) =>
    [...ofSymbol].map(([key, rulesBySibling]) => {
      const [siblings, siblingsEnd] = storeSiblingRules(heap, rulesBySibling);
      return { corner: key & 3, siblingSides: key >> 2, siblings, siblingsEnd };
    }),
  );
  const binariesAt = storeRecordLists(heap, CornerRulesRecord, records);
  const unariesAt = storeRecordLists(heap, RuleRecord, unaries);
  const symbols = unaries.map((_, s) => ({
    binaries: binariesAt[s],
    binariesEnd: binariesAt[s + 1],
    unaries: unariesAt[s],
    unariesEnd: unariesAt[s + 1],
  }));
  const leaves = Array.from({ length: leafCount(grammar) }, (_, leaf) => [ruleOf(leaf, 0, 0)]);
  return {
    symbols: storeRecords(heap, SymbolRecord, symbols)[0],
    leafRules: storeRecordLists(heap, RuleRecord, leaves),
  };
}

/** In the order of the siblings, in which the search reads their rows. */
function storeSiblingRules(heap: Heap, rulesBySibling: Map<number, RuleFields[]>): Range {
  const siblings = [...rulesBySibling].sort(([a], [b]) => a - b);
  const at = storeRecordLists(
    heap,
    RuleRecord,
    siblings.map(([, rules]) => rules),
  );
  return storeRecords(
    heap,
    SiblingRulesRecord,
    siblings.map(([sibling], i) => ({ sibling, rules: at[i], end: at[i + 1] })),
  );
}
