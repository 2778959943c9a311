/**
 * Counts the work of a finished agenda search as its paper's table of rules defines it: the binary
 * deductions whose three antecedents have all popped. The engine's own `built` is another count. It
 * includes conclusions that then wait for their estimate, and merges the rules that a bridge item
 * cannot tell apart.
 */
import { projectionOf } from '../../../dist/search/parsing/state-grammar.js';

/** A span's splits are the bits of one integer. */
export const MOST_WORDS = 32;

function countBits(bits) {
  bits -= (bits >>> 1) & 0x55555555;
  bits = (bits & 0x33333333) + ((bits >>> 2) & 0x33333333);
  return Math.imul((bits + (bits >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** By left child, triples: a right child, a block of 32 parents, and a bit for each with a rule. */
function indexRules({ states, binaries: { parent, left, right } }) {
  const masks = Array.from({ length: states }, () => new Map());
  for (let rule = 0; rule < parent.length; rule++) {
    const key = (right[rule] << 11) | (parent[rule] >> 5);
    masks[left[rule]].set(key, masks[left[rule]].get(key) | (1 << parent[rule]));
  }
  return masks.map((own) =>
    Int32Array.from([...own].flatMap(([key, mask]) => [key >> 11, key & 2047, mask])),
  );
}

const indexes = new WeakMap();

/** `charts` has the antecedents by role. A rule with no estimate has no `parent`. */
function countInstances(grammar, charts, words) {
  if (!indexes.has(grammar)) indexes.set(grammar, indexRules(grammar));
  const [index, { states }] = [indexes.get(grammar), grammar];
  const table = (size) => Array.from({ length: words + 1 }, () => new Int32Array(size));
  const forPopped = (chart, visit) => {
    const projection = chart && projectionOf(grammar, chart.grammar);
    for (const edge = { start: 0, end: 0, state: 0 }; edge.start < words; edge.start++) {
      for (edge.end = edge.start + 1; edge.end <= words; edge.end++) {
        for (let state = 0; state < states && chart?.count(edge.start, edge.end) !== 0; state++) {
          edge.state = projection?.[state];
          if (!chart || chart.weight(edge) < Infinity) visit(edge.start, edge.end, state);
        }
      }
    }
  };
  // By one end of a span and a state, a bit for each split at which that child has popped.
  const [lefts, rights] = [table(states), table(states)];
  const parents = Array.from({ length: words }, () => table((states + 31) >> 5));
  forPopped(charts.left, (i, k, state) => k < words && (lefts[i][state] |= 1 << k));
  forPopped(charts.right, (k, j, state) => k > 0 && (rights[j][state] |= 1 << k));
  forPopped(charts.parent, (i, j, state) => (parents[i][j][state >> 5] |= 1 << state));
  let count = 0;
  for (let i = 0; i < words; i++) {
    for (let j = i + 2; j <= words; j++) {
      if (parents[i][j].some(Boolean))
        count += countSpan(index, lefts[i], rights[j], parents[i][j]);
    }
  }
  return count;
}

function countSpan(index, lefts, rights, parents) {
  let count = 0;
  for (let left = 0; left < index.length; left++) {
    const rules = index[left];
    for (let r = 0; lefts[left] !== 0 && r < rules.length; r += 3) {
      const splits = lefts[left] & rights[rules[r]];
      if (splits !== 0)
        count += countBits(splits) * countBits(rules[r + 2] & parents[rules[r + 1]]);
    }
  }
  return count;
}

/** For each of the search's binary rules: the chart and role of its conclusion, and its count. */
export function countDeductions(deduction, words) {
  if (words > MOST_WORDS) throw new Error(`Deductions are counted up to ${MOST_WORDS} words.`);
  return deduction.binaryRules.map(({ antecedents, conclusion }) => {
    const [[role, chart]] = Object.entries(conclusion);
    const charts = { ...antecedents, [role]: chart.estimates };
    return { chart, role, count: countInstances(chart.grammar, charts, words) };
  });
}
