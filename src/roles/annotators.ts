/** The three sources of a parse's roles. Each turns a parser's tree into one of role nodes. */
import type { RoleWeights } from '../grammar/guide.js';
import type { FunctionTagger } from '../grammar/model.js';
import type { RoleScores } from '../guide/role-heads.js';
import { nodeSpans, type NodeSpan } from '../tree/node-spans.js';
import { leaves, phrase, ROOT, type Tree } from '../tree/tree.js';
import { tagFunctions } from './function-tagger.js';
import { EmptyElementDecoder } from './insert-empties.js';
import { functionDecoder } from './joined-tags.js';
import { roleNode, roleNodes, type RoleNode } from './role-node.js';

/** Empty elements are looked for only if `withEmpties` is set. */
export type Annotator = (tree: Tree, withEmpties: boolean) => RoleNode;

/** For a grammar whose symbols carry the function tags, and for one that has none. */
export const labelAnnotator: Annotator = (tree) => roleNodes(nodeSpans(tree), [])[0];

export function taggerAnnotator(tagger: FunctionTagger): Annotator {
  return (tree) => {
    const spans = nodeSpans(tree);
    return roleNodes(spans, tagFunctions(tagger, spans))[0];
  };
}

export interface Network {
  /** Its role heads. */
  weights: RoleWeights;
  /** Applies them to a tree. */
  score: (spans: NodeSpan[]) => RoleScores;
  /** The longest tree that `score` takes. In a longer one, each phrase that fits is read as a sentence. */
  maxWords: number;
}

export function networkAnnotator(
  { weights, score, maxWords }: Network,
  tagger?: FunctionTagger,
): Annotator {
  const functionsOf = functionDecoder(weights.functions.names, tagger);
  let decoder: EmptyElementDecoder | undefined;
  const whole = (spans: NodeSpan[], withEmpties: boolean): RoleNode => {
    const scores = score(spans);
    const nodes = roleNodes(spans, functionsOf(spans, scores.functions));
    if (withEmpties) (decoder ??= new EmptyElementDecoder(weights)).insert(nodes, scores);
    return nodes[0];
  };
  // The k best trees of a long sentence share their parts.
  const parts = new WeakMap<Tree, RoleNode[]>();
  const inParts: Annotator = (tree, withEmpties) => {
    const children = tree.children.flatMap((child) => {
      if (leaves(child).length > maxWords) return inParts(child, withEmpties);
      if (!parts.has(child))
        parts.set(child, whole(nodeSpans(phrase(ROOT, [child])), withEmpties).children);
      return parts.get(child)!;
    });
    return { ...roleNode(tree.label, [], undefined, tree), children };
  };
  return (tree, withEmpties) => {
    const spans = nodeSpans(tree);
    return spans[0].end > maxWords ? inParts(tree, withEmpties) : whole(spans, withEmpties);
  };
}
