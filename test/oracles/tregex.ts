/** Tregex's meaning straight from its definitions: every relation is a test of a pair of nodes. */

/** The nodes in preorder, words among them. A head is the last child here. */
export function nodesOf(tree) {
  const nodes = [];
  let words = 0;
  function add(label, children, parent) {
    const node = { label, parent, start: words, number: nodes.length };
    nodes.push(node);
    node.children = children.map((child) =>
      typeof child === 'string'
        ? add(child, [], node)
        : add(child.label, child.word ? [child.word] : child.children, node),
    );
    if (children.length === 0) words++;
    return Object.assign(node, { end: words });
  }
  add(tree.label, tree.children);
  return nodes;
}

const wordsOf = (node) => (node.children.length > 0 ? node.children.flatMap(wordsOf) : [node]);
const sisters = (a, b) => a !== b && a.parent !== undefined && a.parent === b.parent;
const down = (step) => (a, b) =>
  b.parent !== undefined && step(b.parent, b) && (b.parent === a || down(step)(a, b.parent));
const flipped = (test) => (a, b) => test(b, a);

const STEPS = {
  '': (a, b) => b.parent === a,
  ',': (a, b) => a.children[0] === b,
  '-': (a, b) => a.children.at(-1) === b,
  '`': (a, b) => a.children.at(-1) === b,
  '#': (a, b) => a.children.at(-1) === b,
  ':': (a, b) => a.children.length === 1 && a.children[0] === b,
};

const PAIRS = {
  '<<<': (a, b) => a !== b && wordsOf(a).includes(b),
  $: sisters,
  '.': (a, b) => a.end === b.start,
  '..': (a, b) => a.end <= b.start,
  ',': (a, b) => b.end === a.start,
  ',,': (a, b) => b.end <= a.start,
  '==': (a, b) => a === b,
  '<=': (a, b) => a === b || b.parent === a,
  ':': () => true,
};
for (const [mark, step] of Object.entries(STEPS)) {
  PAIRS[`>${mark}`] = flipped((PAIRS[`<${mark}`] = step));
  PAIRS[`>>${mark}`] = flipped((PAIRS[`<<${mark}`] = down(step)));
}
for (const [sign, order] of Object.entries({ '+': '.', '++': '..', '-': ',', '--': ',,' })) {
  PAIRS[`$${sign}`] = PAIRS[`$${order}`] = (a, b) => sisters(a, b) && PAIRS[order](a, b);
}
for (const number of [1, 2, 3, -1, -2]) {
  const at = (list) => list.at(number > 0 ? number - 1 : number);
  PAIRS[`>${number}`] = flipped((PAIRS[`<${number}`] = (a, b) => at(a.children) === b));
  PAIRS[`<<<${number}`] = (a, b) => at(wordsOf(a)) === b;
}

/** Every way in which `node` matches a pattern of bench/parts/query/random-patterns.js, as its bindings. */
export function waysToMatch(pattern, node, nodes, bound = {}) {
  const ways = (part, other, way) => waysToMatch(part, other, nodes, way);
  const inTurn = (terms, way) =>
    terms.reduce((found, term) => found.flatMap((one) => meet(term, one)), [way]);

  function meet({ not, optional, any, all, relation, via, node: target, nodes: children }, way) {
    if (not) return meet(not, way).length === 0 ? [way] : [];
    if (optional) return meet(optional, way).length === 0 ? [way] : meet(optional, way);
    if (any) return any.flatMap((term) => meet(term, way));
    if (all) return inTurn(all, way);
    if (children) {
      const terms = children.map((child, i) => ({ relation: `<${i + 1}`, node: child }));
      return children.length === node.children.length ? inTurn(terms, way) : [];
    }
    const related = new Set(
      nodes.filter((other) => PAIRS[via ? relation[0] : relation](node, other)),
    );
    for (const link of via ? related : []) {
      if (!described(via, link, {})) continue;
      for (const other of nodes) if (PAIRS[relation[0]](link, other)) related.add(other);
    }
    return [...related].flatMap((other) => ways(target, other, way));
  }

  const way = described(pattern, node, bound);
  return way ? inTurn(pattern.terms, pattern.name ? { ...way, [pattern.name]: node } : way) : [];
}

function described({ test, negated = false, category }, node, bound) {
  const labelOf = ({ label }) => (category ? label.split('-')[0] : label);
  const groups = test.regex && new RegExp(test.regex).exec(labelOf(node));
  const holds =
    test.any ||
    groups ||
    test.labels?.includes(labelOf(node)) ||
    (test.root && !node.parent) ||
    (test.same && bound[test.same] === node) ||
    (test.link && bound[test.link] && labelOf(bound[test.link]) === labelOf(node));
  if (Boolean(holds) === negated) return undefined;
  if (!test.variable) return bound;
  return (
    (bound[test.variable] ?? groups[1]) === groups[1] && { ...bound, [test.variable]: groups[1] }
  );
}
