/** A tree with or without its function tags and empty elements, as the switches ask. */
import type { ScoredTree } from '../../chart/decode/annotate.js';
import { isEmptyElement, withoutEmptyElements } from '../../tree/empty-elements.js';
import { fullLabel, labelParts } from '../../tree/labels.js';
import type { Tree } from '../../tree/tree.js';

export interface Roles {
  /** Whether labels keep their function tags. */
  functionTags: boolean;
  /** Whether the empty elements stay, and the indices that link them. */
  traces: boolean;
}

export const NO_ROLES: Roles = { functionTags: false, traces: false };

/** A tree of nothing but empty elements keeps them. */
export function withRoles(tree: Tree, { functionTags, traces }: Roles): Tree {
  if (functionTags && traces) return tree;
  const relabelled = (node: ScoredTree): ScoredTree => {
    const { category, functions, coindex } = labelParts(node);
    const kept = {
      functions: functionTags ? functions : [],
      coindex: traces ? coindex : undefined,
    };
    // The index of a gapped phrase, as in `NP=2`.
    const gap = (traces && /=\d+/.exec(node.label.slice(category.length))?.[0]) || '';
    const label = fullLabel({ label: category, children: [], ...kept }) + gap;
    return {
      label,
      children: node.children.map(relabelled),
      word: node.word,
      confidence: node.confidence,
    };
  };
  return relabelled(traces ? tree : (withoutEmptyElements(tree, isEmptyElement) ?? tree));
}
