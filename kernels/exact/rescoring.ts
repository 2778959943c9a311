/**
 * Viterbi parsing with the true grammar, over only the items that survived. Costs are negative logs
 * in 64 bits, so nothing underflows and nothing is flushed.
 */
import { Column, TrueGrammar, bucketOf, weightOf } from './columns';
import { Span, Survivor, Tables, entry, spanAt } from './records';

@inline
function item(at: usize): Survivor {
  return changetype<Survivor>(at);
}

@inline
function openSlot(grammar: TrueGrammar, at: usize): usize {
  return grammar.open + (entry(grammar.symbols, item(at).substate) << 2);
}

/** Opens a list's items to the rules. */
function open(grammar: TrueGrammar, list: usize): void {
  for (let at = list; at; at = item(at).next) {
    if (!load<usize>(openSlot(grammar, at))) store<usize>(openSlot(grammar, at), at);
  }
}

/** Closes them, and unlinks those that are too dear. `link` holds the first. Counts the others. */
function close(grammar: TrueGrammar, link: usize, ceiling: f64): i32 {
  let kept = 0;
  for (let at = load<usize>(link); at; at = item(at).next) {
    store<usize>(openSlot(grammar, at), 0);
    if (!(item(at).cost < <f64>item(at).allowance * ceiling)) continue;
    store<usize>(link, at);
    link = at + offsetof<Survivor>('next');
    kept++;
  }
  store<usize>(link, 0);
  return kept;
}

@inline
function offer(parent: Survivor, cost: f64, rule: i32, left: usize, right: usize): void {
  parent.cost = cost;
  parent.rule = rule;
  parent.left = left;
  parent.right = right;
}

/** Offers each open item what these children make of it. `left` is 0 for the unary rules. */
function applyRules(grammar: TrueGrammar, left: usize, right: usize): void {
  const y = left ? item(left).substate : -1;
  const z = item(right).substate;
  const children = left ? item(left).cost + item(right).cost : item(right).cost;
  const below = children + (left ? grammar.binaryShift : grammar.unaryShift);
  for (let c = load<usize>(bucketOf(grammar, y, z)); c; c = changetype<Column>(c).next) {
    const column = changetype<Column>(c);
    if (column.left != y || column.right != z) continue;
    const first = <i32>entry(grammar.offsets, column.parent);
    const end = <i32>entry(grammar.offsets, column.parent + 1);
    let at = entry(grammar.open, column.parent);
    for (; at && item(at).substate < end; at = item(at).next) {
      // A step costs 0 or more, so most need neither their weight nor its log.
      if (children >= item(at).cost) continue;
      const cost = below - Math.log(weightOf(column, item(at).substate - first));
      if (cost < item(at).cost) offer(item(at), cost, column.rule, left, right);
    }
  }
}

function buildBottoms(grammar: TrueGrammar, tables: Tables, width: i32, start: i32): void {
  if (width == 1) {
    const heaviest = load<f64>(tables.heaviest + ((<usize>start) << 3));
    const weights = tables.wordWeights + ((<usize>start * tables.tagSubstates) << 3);
    for (let at = spanAt(tables, 1, start).bottoms; at; at = item(at).next) {
      const substate = <usize>item(at).substate;
      if (substate >= tables.tagSubstates) continue;
      item(at).cost = heaviest - Math.log(load<f64>(weights + (substate << 3)));
    }
  }
  for (let k = 1; k < width; k++) {
    const rights = spanAt(tables, width - k, start + k).tops;
    for (let left = rights ? spanAt(tables, k, start).tops : 0; left; left = item(left).next) {
      for (let right = rights; right; right = item(right).next) applyRules(grammar, left, right);
    }
  }
}

/** A top that is its own bottom wins a tie with a unary rule. */
function buildTops(grammar: TrueGrammar, bottoms: usize): void {
  for (let bottom = bottoms; bottom; bottom = item(bottom).next) {
    const substate = item(bottom).substate;
    const cost = item(bottom).cost + grammar.unaryShift;
    let at = load<usize>(openSlot(grammar, bottom));
    while (at && item(at).substate < substate) at = item(at).next;
    if (at && item(at).substate == substate && cost <= item(at).cost) {
      offer(item(at), cost, -1, 0, bottom);
    }
    applyRules(grammar, 0, bottom);
  }
}

/**
 * Gives a span's survivors their best derivations; narrower spans must be done. It drops those that
 * cost `ceiling` times their allowance or more, and returns how many are left.
 */
export function rescoreSpan(
  grammar: TrueGrammar,
  tables: Tables,
  width: i32,
  start: i32,
  ceiling: f64,
): i32 {
  const span = spanAt(tables, width, start);
  const lists = changetype<usize>(span);
  open(grammar, span.bottoms);
  if (span.bottoms) buildBottoms(grammar, tables, width, start);
  const bottoms = close(grammar, lists + offsetof<Span>('bottoms'), ceiling);
  open(grammar, span.tops);
  buildTops(grammar, span.bottoms);
  return bottoms + close(grammar, lists + offsetof<Span>('tops'), ceiling);
}
