/** The conditions that the tables of rules/ may set on a node. */
import { isListed, setOf } from './lists.js';
import { isEmoticon } from './read-tree.js';
import { firstLeaf, formOf, hasFunction, placeOf, verbOf, type Node, type Word } from './nodes.js';

export interface Context {
  /** The node that a rule is tried on. Its head word is known. */
  node: Node;
  /** The sister that it depends on. Absent while the head is looked for. */
  head?: Node;
}

export type Condition = (context: Context) => boolean;

const sister = (node: Node, step: number): Node | undefined =>
  node.parent?.children[placeOf(node) + step];

const relationsOf = (word?: Word): string[] => word?.dependents.map((one) => one.relation) ?? [];

/** The node, its head child, that one's head child, and so on. */
function headPath(node: Node): Node[] {
  const path = [];
  for (let step: Node | undefined = node; step; step = step.head) path.push(step);
  return path;
}

/** `NAME=a|b|@list` holds if one of these values is among those given. */
const PROPERTIES: Record<string, (context: Context) => string[] | string | undefined> = {
  /** Its head word. */
  word: ({ node }) => node.word!.form,
  /** That word's tag. */
  tag: ({ node }) => node.word!.tag,
  /** Its first word. */
  first: ({ node }) => formOf(firstLeaf(node)),
  /** The labels of its children. */
  child: ({ node }) => node.children.map(({ label }) => label),
  /** The relations of its head word's dependents. */
  has: ({ node }) => relationsOf(node.word),
  /** The prepositions and subordinators that introduce it. */
  marker: ({ node }) =>
    node.word!.dependents.flatMap(({ relation, form }) =>
      /^(?:mark|case)$/.test(relation) ? form : [],
    ),
  /** The word that it depends on. */
  governor: ({ head }) => head?.word!.form,
  /** That word's tag. */
  governorTag: ({ head }) => head?.word!.tag,
  /** The relations of that word's dependents so far. */
  governorHas: ({ head }) => relationsOf(head?.word),
  /** The label of the sister that it depends on. */
  head: ({ head }) => head?.label,
  /** The first verb among its sisters. */
  verb: ({ node }) => formOf(node.parent && verbOf(node.parent)),
  /** The labels of its sisters. */
  sister: ({ node }) => node.parent!.children.flatMap((one) => (one === node ? [] : one.label)),
  /** The labels of the sisters before it. */
  earlier: ({ node }) => node.parent!.children.slice(0, placeOf(node)).map(({ label }) => label),
  /** The labels of the sisters after it. */
  later: ({ node }) => node.parent!.children.slice(placeOf(node) + 1).map(({ label }) => label),
  /** The label of the sister just before it, which may be punctuation. */
  previous: ({ node }) => sister(node, -1)?.label,
  /** The label of the sister just after it. */
  next: ({ node }) => sister(node, 1)?.label,
};

const isFinite = ({ tag }: Word): boolean => isListed('finite', tag);

function isClause(node: Node): boolean {
  const first = headPath(node).find(({ label }) => label === 'NP' || isListed('clause', label));
  return first !== undefined && first.label !== 'NP';
}

function isArgument(node: Node): boolean {
  const isTime = node.functions.length === 0 && isTimePhrase(node);
  return !isTime && !node.functions.some((tag) => isListed('adverbialFunctions', tag));
}

/** `yesterday` and `last week`, but not `a week` or `the time`, which can be objects. */
export function isTimePhrase(node: Node): boolean {
  const forms = node.children.map(formOf);
  if (isListed('days', forms.at(-1))) return true;
  return isListed('timeNouns', forms.at(-1)) && isListed('timeDeterminers', forms[0]);
}

/** The conditions that are a name alone. */
const TESTS: Record<string, Condition> = {
  /** It stands before the sister that it depends on. */
  before: ({ node, head }) => placeOf(node) < placeOf(head!),
  /** It is a clause, or a preposition with one. */
  clause: ({ node }) => isClause(node),
  /** The sister that it depends on is such a one. */
  headClause: ({ head }) => isClause(head!),
  /** Its verb, or an auxiliary of it, has a tense. */
  finite: ({ node: { word } }) =>
    isFinite(word!) ||
    word!.dependents.some((one) => /^(?:aux|cop)/.test(one.relation) && isFinite(one)),
  /** It has no function tag of an adverbial, and is no phrase of time. */
  argument: ({ node }) => isArgument(node),
  /** A later sister is an object. */
  objectFollows: ({ node }) =>
    node
      .parent!.children.slice(placeOf(node) + 1)
      .some((one) => one.label === 'NP' && isArgument(one) && !hasFunction(one, 'PRD')),
  /** It and its sisters are three or more with one label. */
  series: ({ node }) =>
    node.parent!.children.filter(({ label }) => label === node.label).length > 2,
  /** Its head word starts with a digit. */
  digits: ({ node }) => /^\d/.test(node.word!.form),
  /** Its head word could be a year. */
  year: ({ node }) => /^(?:1[5-9]|20)\d\d$/.test(node.word!.form),
  /** `AM` or `PM` follows it. */
  timeOfDay: ({ node }) => isListed('dayHalves', formOf(sister(node, 1))),
  /** Its head word is an emoticon or an emoji. */
  emoticon: ({ node }) => isEmoticon(node.word!.form),
  /** It is the subject of a copula whose predicate is a clause of its own. */
  outer: ({ node, head }) =>
    head!.word!.dependents.some(
      ({ relation, position }) =>
        relation === 'cop' &&
        position > node.word!.position &&
        head!.word!.dependents.some(
          (one) => one.position > position && /^(?:[nc]subj|mark)/.test(one.relation),
        ),
    ),
};

/** `-SBJ` asks for a function tag. */
export function conditionOf(text: string): Condition {
  if (text.startsWith('!')) {
    const condition = conditionOf(text.slice(1));
    return (context) => !condition(context);
  }
  if (text.startsWith('-')) {
    const tags = setOf(text.slice(1).split('|'));
    return ({ node }) => node.functions.some((tag) => tags.has(tag));
  }
  const [name, given] = text.split(/=(.*)/) as [string, string?];
  if (!Object.hasOwn(given ? PROPERTIES : TESTS, name)) {
    throw new TypeError(`the rules have no condition "${text}"`);
  }
  if (!given) return TESTS[name];
  const [property, wanted] = [PROPERTIES[name], setOf(given.split('|'))];
  const isWanted = (value?: string): boolean => wanted.has(value!);
  return (context) => {
    const values = property(context);
    return Array.isArray(values) ? values.some(isWanted) : isWanted(values);
  };
}
