/**
 * Seeded Tregex patterns and regular expressions. A pattern is `{text, node}`, where `node` is its
 * structure: `{test, negated, category, name, terms}`, and each term one of `{relation, via, node}`,
 * `{not}`, `{optional}`, `{any}` or `{all}`.
 */

export const RELATIONS = [
  ...'< > << >> <<< <, >, <<, >>, <- >- <` >` <<- >>- <<` >>` <: >: <<: >>: <# ># <<# >>#'.split(
    ' ',
  ),
  ...'$ $+ $. $- $, $++ $.. $-- $,, . , .. ,, == <= : <+ >+ .+ ,+'.split(' '),
  ...'<1 <2 <3 <-1 <-2 >1 >2 >-1 >-2 <<<1 <<<2 <<<-1 <<<-2 <...'.split(' '),
];

const picker = (random) => (items) => items[Math.floor(random() * items.length)];

/**
 * `labels` are plain labels and `expressions` have one group. With `agreed`, it leaves out the forms
 * in which Tregex departs from its documentation: docs/reference/patterns.md lists them.
 */
export function randomPattern(random, { labels, expressions, agreed = false }) {
  const pick = picker(random);
  const relations = RELATIONS.filter((relation) => !agreed || relation !== ',+');
  let [names, room] = [0, 2 + Math.floor(random() * 5)];

  function description() {
    const [kind, negated, category] = [random(), random() < 0.12, random() < 0.3];
    const signs = { negated, category };
    if (kind < 0.3) return { test: { any: true } };
    if (kind < 0.5) return { test: { regex: pick(expressions) }, ...signs };
    return { test: { labels: [pick(labels), ...(kind < 0.7 ? [pick(labels)] : [])] }, ...signs };
  }

  /** `scope.known` are the names that may be referred to. */
  function node(scope) {
    room--;
    const made = description();
    const kind = random();
    if (scope.known.length > 0 && kind < 0.3) {
      made.test = { [kind < 0.15 ? 'same' : 'link']: pick(scope.known) };
      made.negated &&= !agreed;
    } else if (kind > 0.97) made.test = { root: true };
    else if (made.test.regex && !made.negated && kind > 0.4) made.test.variable = pick(['x', 'y']);
    if (made.test.variable && agreed && scope.optional) delete made.test.variable;
    if (!made.test.same && !scope.negated && random() < 0.3) {
      made.name = `n${names++}`;
      if (!agreed || !scope.optional) scope.known.push(made.name);
    }
    made.terms = [];
    while (room > 0 && random() < (scope.top ? 0.8 : 0.5))
      made.terms.push(term({ ...scope, top: false }));
    return made;
  }

  function term(scope, plain = false) {
    const kind = random();
    if (!plain && kind < 0.2) return { not: term({ ...scope, negated: true }, true) };
    if (!plain && kind < 0.27) return { optional: term({ ...scope, optional: true }, true) };
    if (room > 1 && kind > 0.92) return { all: [term(scope), term(scope)] };
    if (room > 1 && kind > 0.78) {
      const branches = [0, 1].map(() => ({ ...scope, known: [...scope.known] }));
      const any = branches.map((branch) => term(branch));
      scope.known.push(...branches.flatMap(({ known }) => known));
      return { any };
    }
    const relation = pick(relations);
    if (relation === '<...')
      return { relation, nodes: Array.from({ length: pick([1, 2]) }, () => node(scope)) };
    return { relation, via: /^[<>.,]\+$/.test(relation) && description(), node: node(scope) };
  }

  const made = node({ known: [], top: true });
  return { text: nodeText(made), node: made };
}

function descriptionText({ test, negated, category }) {
  const body =
    test.labels?.join('|') ??
    (test.regex && `/${test.regex}/${test.variable ? `#1%${test.variable}` : ''}`) ??
    (test.same && `=${test.same}`) ??
    (test.link && `~${test.link}`) ??
    (test.root ? '_ROOT_' : '__');
  return (negated ? '!' : '') + (category ? '@' : '') + body;
}

function nodeText(node) {
  return [
    descriptionText(node) + (node.name ? `=${node.name}` : ''),
    ...node.terms.map(termText),
  ].join(' ');
}

function termText({ not, optional, any, all, relation, via, node, nodes }) {
  const operand = (one) => (one.terms.length > 0 ? `(${nodeText(one)})` : nodeText(one));
  if (not ?? optional) return (not ? '!' : '?') + termText(not ?? optional);
  if (any ?? all) return `[${(any ?? all).map(termText).join(any ? ' | ' : ' & ')}]`;
  if (nodes) return `<... { ${nodes.map(operand).join(' ; ')} }`;
  return `${relation}${via ? `(${descriptionText(via)})` : ''} ${operand(node)}`;
}

const SHARED_ATOMS = String.raw`a b e N P . - \d \w \W \S [a-e] [^aN] [A-Z\d] \. \p{Lu}`.split(' ');
const JAVA_ATOMS =
  String.raw`(?i:n) (?i:[^a-e]) [a-z&&[^e]] [N[a-e]] \p{Alpha} \P{Punct} \Q.\E \x61 []e]`.split(
    ' ',
  );

/** Without `java`, it means the same in JavaScript. */
export function randomRegex(random, { java = false } = {}) {
  const pick = picker(random);
  const atoms = [...SHARED_ATOMS, ...(java ? JAVA_ATOMS : [])];
  const repeat = () =>
    pick(['*', '+', '?', '{2}', '{1,2}', '{2,}']) + pick(['', '', '?', java ? '+' : '']);
  const some = (make) => Array.from({ length: pick([1, 1, 2, 3]) }, make);
  function part(depth) {
    const kind = random();
    if (kind < 0.12) return pick(['^', '$', '\\b', ...(java ? ['(?i)', '\\A', '\\z'] : [])]);
    if (kind < 0.17) return `(?<${pick(['=', '!'])}${some(() => pick(atoms)).join('')})`;
    if (kind < 0.2) return `(${pick(atoms)}+)\\k<>`;
    if (depth > 0 && kind < 0.27) return `(?${pick(['=', '!'])}${choice(depth - 1)})`;
    const opening = pick(['(', '(?:', java ? '(?>' : '(']);
    const atom = depth > 0 && kind < 0.5 ? `${opening}${choice(depth - 1)})` : pick(atoms);
    return atom + (random() < 0.4 ? repeat() : '');
  }
  const choice = (depth) =>
    some(() => some(() => part(depth)).join(''))
      .slice(0, 2)
      .join('|');
  // Each reference is to the group just before it.
  let groups = 0;
  return choice(2).replace(/\((?!\?)|\\k<>/g, (found) =>
    found === '(' ? (groups++, found) : `(?:\\${groups})`,
  );
}
