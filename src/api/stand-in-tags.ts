/** A Penn tag that a model lacks is parsed as its nearest relative, and stays in the result. */
import { haveSameItems } from '../base/same-items.js';
import type { Candidate, Parse } from '../chart/decode/inference.js';
import { leaves, type Tree } from '../tree/tree.js';

type Tags = readonly (string | undefined)[];

const STAND_INS = new Map(
  Object.entries({
    $: '#',
    '-LRB-': '-LCB- -LSB- { [',
    '-RRB-': '-RCB- -RSB- } ]',
    '``': '`',
    "''": `' "`,
    VBZ: 'BES HVS',
    PRP$: 'PRO$ PP$',
    // A slip of MASC's, which the first release's English model took as a tag.
    DT: 'D',
  }).flatMap(([standIn, tags]) => tags.split(' ').map((tag) => [tag, standIn])),
);

/** Parses with stand-ins for the `given` tags that are not among the model's `known` ones. */
export function withStandIns(
  given: Tags,
  known: readonly string[],
  parse: (tags: Tags) => Parse,
): Parse {
  const tags = given.map((tag) => {
    const standIn = tag && STAND_INS.get(tag);
    return standIn && !known.includes(tag) && known.includes(standIn) ? standIn : tag;
  });
  const found = parse(tags);
  if (haveSameItems(tags, given)) return found;
  const restore = (tree: Tree): void =>
    leaves(tree).forEach((leaf, i) => {
      if (tags[i] !== given[i]) leaf.label = given[i]!;
    });
  for (const candidate of [found, ...(found.kbest ?? [])] as Candidate[]) {
    restore(candidate.tree);
    candidate.brackets = undefined;
  }
  found.samples?.forEach(restore);
  return found;
}
