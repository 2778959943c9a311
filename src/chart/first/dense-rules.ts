/** An unsplit grammar's rules in the three orders in which the dense pass reads them. */
import { childGroups, type Backbone } from '../../grammar/backbone.js';
import {
  ExpansionRecord,
  GroupRecord,
  GroupRuleRecord,
  NEVER,
  TagRuleRecord,
  type DenseFields,
  type ExpansionFields,
  type TagRuleFields,
} from '../../wasm/generated/dense.js';
import type { Address, Heap } from '../../wasm/heap.js';
import { storeRecordLists, storeRecords } from '../../wasm/records.js';

/** The fields of the dense pass's record that are the same for every sentence. */
export type DenseRules = Omit<
  DenseFields,
  'words' | 'insides' | 'outsides' | 'rows' | 'survivors' | 'triangle' | 'dead' | 'free'
>;

export function storeNever(heap: Heap, count: number): Address {
  const at = heap.reserve(count * 2);
  heap.i16.fill(NEVER, at / 2, at / 2 + count);
  return at;
}

/** `scores` are by rule: whole logs, in units of the caller's choice, from 0 down to NEVER. */
export function storeDenseRules(heap: Heap, backbone: Backbone, scores: Int32Array): DenseRules {
  const { labels, tags, parents, lefts, rights, binaries } = backbone;
  const [rules] = storeRecords(
    heap,
    GroupRuleRecord,
    Array.from(parents, (parent, rule) => ({ parent, score: scores[rule] })),
  );
  const starts = childGroups(backbone);
  const pairs = starts.indexOf(binaries);
  const all = starts.slice(0, -1).map((rule, group) => ({
    left: lefts[rule],
    right: rights[rule],
    from: rules + rule * GroupRuleRecord.BYTES,
    to: rules + starts[group + 1] * GroupRuleRecord.BYTES,
  }));
  const [groups, groupsEnd] = storeRecords(heap, GroupRecord, all);
  const ofPhrases = all.filter(({ left, right }) => Math.min(left, right) >= tags);
  const [phrasePairs, phrasePairsEnd] = storeRecords(heap, GroupRecord, ofPhrases);
  const byTag = Array.from({ length: tags * 2 }, (): TagRuleFields[] => []);
  const byParent = Array.from({ length: labels.length * 2 }, (): ExpansionFields[] => []);
  for (let rule = 0, group = 0; rule < parents.length; rule++) {
    if (rule === starts[group + 1]) group++;
    const [parent, left, right, score] = [parents[rule], lefts[rule], rights[rule], scores[rule]];
    const isUnary = rule >= binaries;
    byParent[parent * 2 + Number(isUnary)].push({
      group: groups + group * GroupRecord.BYTES,
      score,
    });
    if (isUnary) continue;
    if (left < tags) byTag[left * 2].push({ sibling: right, parent, score });
    else if (right < tags) byTag[right * 2 + 1].push({ sibling: left, parent, score });
  }
  const list = heap.reserve((pairs + 1) * GroupRecord.BYTES);
  return {
    symbols: labels.length,
    tags,
    pairs: groups,
    pairsEnd: groups + pairs * GroupRecord.BYTES,
    unariesEnd: groupsEnd,
    phrasePairs,
    phrasePairsEnd,
    tagRules: heap.list(storeRecordLists(heap, TagRuleRecord, byTag)),
    expansions: heap.list(storeRecordLists(heap, ExpansionRecord, byParent)),
    live: heap.reserve(labels.length * 8),
    liveRoom: heap.reserve((binaries + 1) * ExpansionRecord.BYTES),
    pairOutside: storeNever(heap, pairs * 8),
    list,
    listEnd: list,
  };
}
