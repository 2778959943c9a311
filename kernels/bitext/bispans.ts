/**
 * A* over rooted bispans X[i, j] :: [k, l] (Haghighi, DeNero and Klein 2007, section 3.1).
 * Two items combine where a corner of one is the opposite corner of the other, so popped items are
 * listed by corner and symbol. An item with words on one side only fits anywhere on the other.
 */
import { NONE, fieldsOf, itemAt, pop, push } from '../agenda/agenda';
import {
  CornerRules,
  Bispan,
  SiblingRules,
  Rule,
  SOURCE,
  SOURCE_END,
  BispanSearch,
  Side,
  Symbol,
  TARGET,
  TARGET_END,
} from './layout';
import { f32At, spanAt, u32At } from './spans';

const ROOT: u32 = 0;

@inline
function bispanOf(s: BispanSearch, item: u32): Bispan {
  return changetype<Bispan>(fieldsOf(s.agenda, item));
}

@inline
function linkAt(bispan: Bispan, corner: u32): usize {
  return changetype<usize>(bispan) + offsetof<Bispan>() + (corner << 2);
}

@inline
function cornerAt(s: BispanSearch, corner: u32, x: u32, y: u32): usize {
  return s.corners + (((x * (s.target.length + 2) + y) * 4 + corner) << 2);
}

/** The lexical heuristic for one side: its words outside the bispan, linked to none inside. */
@inline
function wordsOutside(side: Side, start: u32, end: u32, otherSpan: u32): f32 {
  const sums = side.wordCosts + ((otherSpan * (side.length + 1)) << 2);
  const all = f32At(sums, side.length);
  return start == end ? all : all - f32At(sums, end) + f32At(sums, start);
}

@inline
function outsideCost(side: Side, span: u32, symbol: u32): f32 {
  return f32At(side.outside, span * side.stride + symbol);
}

/** The heuristic, for an item whose symbol has these two projections. */
@inline
export function estimate(
  s: BispanSearch,
  sourceSymbol: u32,
  targetSymbol: u32,
  i: u32,
  j: u32,
  k: u32,
  l: u32,
): f32 {
  return (
    wordsOutside(s.source, i, j, spanAt(k, l)) +
    wordsOutside(s.target, k, l, spanAt(i, j)) +
    outsideCost(s.source, spanAt(i, j), sourceSymbol) +
    outsideCost(s.target, spanAt(k, l), targetSymbol)
  );
}

/** Pushes what each rule from `rules` up to `end` makes of children that cost `inside`. */
function conclude(
  s: BispanSearch,
  rules: usize,
  end: usize,
  i: u32,
  j: u32,
  k: u32,
  l: u32,
  inside: f64,
  left: u32,
  right: u32,
): void {
  const agenda = s.agenda;
  const targetSpans = spanAt(s.target.length - 1, s.target.length) + 1;
  const firstKey = <u64>(spanAt(i, j) * targetSpans + spanAt(k, l)) * s.symbolCount;
  for (let r = rules; r < end; r += offsetof<Rule>()) {
    const rule = changetype<Rule>(r);
    const weight = inside + rule.cost;
    const priority = weight + estimate(s, rule.sourceParent, rule.targetParent, i, j, k, l);
    const item = push(agenda, firstKey + rule.parent, weight, priority, left, right, rule.number);
    if (item == NONE) continue;
    const made = bispanOf(s, item);
    made.symbol = rule.parent;
    made.sourceStart = <u8>i;
    made.sourceEnd = <u8>j;
    made.targetStart = <u8>k;
    made.targetEnd = <u8>l;
    if (isGoal(s, made)) agenda.bound = weight;
  }
}

@inline
function isGoal(s: BispanSearch, bispan: Bispan): bool {
  return (
    bispan.symbol == ROOT &&
    <u32>(bispan.sourceEnd - bispan.sourceStart) == s.source.length &&
    <u32>(bispan.targetEnd - bispan.targetStart) == s.target.length
  );
}

/** `rule` is one that makes the leaf's symbol at no cost. */
export function pushLeaf(
  s: BispanSearch,
  rule: usize,
  i: u32,
  j: u32,
  k: u32,
  l: u32,
  cost: f64,
): void {
  conclude(s, rule, rule + offsetof<Rule>(), i, j, k, l, cost, NONE, NONE);
}

/** The root over both sentences, or NONE when the agenda gives no item. */
export function search(s: BispanSearch): u32 {
  for (let item = pop(s.agenda); item != NONE; item = pop(s.agenda)) {
    const own = bispanOf(s, item);
    if (isGoal(s, own)) return item;
    list(s, item, own);
    const symbol = changetype<Symbol>(s.symbols + own.symbol * offsetof<Symbol>());
    const inside = itemAt(s.agenda, item).weight;
    conclude(
      s,
      symbol.unaries,
      symbol.unariesEnd,
      own.sourceStart,
      own.sourceEnd,
      own.targetStart,
      own.targetEnd,
      inside,
      item,
      NONE,
    );
    for (let at = symbol.binaries; at < symbol.binariesEnd; at += offsetof<CornerRules>()) {
      joinAtCorner(s, item, own, changetype<CornerRules>(at));
    }
  }
  return NONE;
}

function list(s: BispanSearch, item: u32, own: Bispan): void {
  for (let corner: u32 = 0; corner < 4; corner++) {
    const x = corner & SOURCE_END ? own.sourceEnd : own.sourceStart;
    const y = corner & TARGET_END ? own.targetEnd : own.targetStart;
    let heads = load<usize>(cornerAt(s, corner, x, y));
    if (!heads) {
      store<usize>(cornerAt(s, corner, x, y), (heads = s.free));
      memory.fill(heads, 0, s.symbolCount << 2);
      s.free += s.symbolCount << 2;
    }
    const head = heads + (own.symbol << 2);
    store<u32>(linkAt(own, corner), load<u32>(head));
    store<u32>(head, item);
  }
}

/** Combines an item with each popped sibling that touches it at one corner. */
@inline
function joinAtCorner(s: BispanSearch, item: u32, own: Bispan, way: CornerRules): void {
  const n = s.source.length;
  const m = s.target.length;
  let x: u32 = way.corner & SOURCE_END ? own.sourceEnd : own.sourceStart;
  let y: u32 = way.corner & TARGET_END ? own.targetEnd : own.targetStart;
  let lastX = x;
  let lastY = y;
  if (!(way.siblingSides & SOURCE)) x = lastX = n + 1;
  else if (x > n) x = 0;
  if (!(way.siblingSides & TARGET)) y = lastY = m + 1;
  else if (y > m) y = 0;

  const opposite = way.corner ^ (SOURCE_END | TARGET_END);
  const isLeft = (way.corner & SOURCE_END) != 0;
  const end = way.siblingsEnd;
  for (; x <= lastX; x++) {
    for (let place = y; place <= lastY; place++) {
      const heads = load<usize>(cornerAt(s, opposite, x, place));
      if (!heads) continue;
      for (let at = way.siblings; at < end; at += offsetof<SiblingRules>()) {
        let sibling = u32At(heads, changetype<SiblingRules>(at).sibling);
        for (; sibling != NONE; sibling = load<u32>(linkAt(bispanOf(s, sibling), opposite))) {
          join(s, isLeft ? item : sibling, isLeft ? sibling : item, changetype<SiblingRules>(at));
        }
      }
    }
  }
}

/** The end of two joined spans. An absent span's end lies past the sentence, and must not count. */
@inline
function jointEnd(side: Side, a: u32, b: u32): u32 {
  return max(a, b) > side.length ? min(a, b) : max(a, b);
}

@inline
function join(s: BispanSearch, left: u32, right: u32, siblingRules: SiblingRules): void {
  const a = bispanOf(s, left);
  const b = bispanOf(s, right);
  conclude(
    s,
    siblingRules.rules,
    siblingRules.end,
    min(a.sourceStart, b.sourceStart),
    jointEnd(s.source, a.sourceEnd, b.sourceEnd),
    min(a.targetStart, b.targetStart),
    jointEnd(s.target, a.targetEnd, b.targetEnd),
    itemAt(s.agenda, left).weight + itemAt(s.agenda, right).weight,
    left,
    right,
  );
}
