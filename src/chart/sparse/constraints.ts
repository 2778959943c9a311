/** What a user may demand of a sentence's tree, and the check that it can all hold at once. */
import { EspalierError } from '../../base/errors.js';
import { ROOT } from '../../tree/tree.js';

/** A constraint on the tokens `slice(start, end)`. */
export interface SpanConstraint {
  /** The first token, counted from 0. */
  start: number;
  /** The token after the last. */
  end: number;
  /** Absent for any label. On one token, it may be a tag. */
  label?: string;
}

/** What a sentence's tree must have, and must not have. */
export interface Constraints {
  /** Spans that must be constituents, with that label if one is given. */
  require?: readonly SpanConstraint[];
  /** Spans that must be no phrase, or no constituent with that label. */
  forbid?: readonly SpanConstraint[];
  /** The label of the only child of `ROOT`. */
  top?: string;
}

/** What constraints are checked against. */
export interface ConstraintContext {
  /** The length of the sentence. */
  words: number;
  /** By word, the tag that the user gave. */
  givenTags: readonly (string | undefined)[];
  /** The model's tags. */
  tags: ReadonlySet<string>;
  /** The model's phrase labels. */
  phrases: ReadonlySet<string>;
}

interface Named extends SpanConstraint {
  /** How an error calls it. */
  name: string;
}

export function isConstrained({ require = [], forbid = [], top }: Constraints = {}): boolean {
  return require.length + forbid.length > 0 || top !== undefined;
}

function crosses(a: SpanConstraint, b: SpanConstraint): boolean {
  const [first, second] = a.start < b.start ? [a, b] : [b, a];
  return first.start < second.start && second.start < first.end && first.end < second.end;
}

export function isSameSpan(a: SpanConstraint, b: SpanConstraint): boolean {
  return a.start === b.start && a.end === b.end;
}

function named(kind: string, spans: readonly SpanConstraint[] = []): Named[] {
  return spans.map((span) => {
    const label = span.label === undefined ? '' : ` (${span.label})`;
    return { ...span, name: `the ${kind} span ${span.start}:${span.end}${label}` };
  });
}

function refuse(reason: string): never {
  throw new EspalierError('bad-constraint', reason);
}

function checkAlone(
  { start, end, label, name }: Named,
  { words, tags, phrases }: ConstraintContext,
): void {
  if (end <= start) refuse(`${name} is empty: its end is the token after its last`);
  if (end > words) refuse(`${name} ends past the sentence, which has ${words} tokens`);
  if (label === undefined || phrases.has(label)) return;
  if (label === ROOT) refuse(`${name} names ${ROOT}, which is always over the whole sentence`);
  if (!tags.has(label)) refuse(`${name} has a label that the model lacks`);
  if (end - start > 1) refuse(`${name} has a tag as its label, but more than one token`);
}

/** Throws for a constraint that fits neither sentence nor model, or for two that contradict. */
export function checkConstraints(
  { require, forbid, top }: Constraints,
  setting: ConstraintContext,
): void {
  const required = named('required', require);
  if (top !== undefined) {
    required.push({ start: 0, end: setting.words, label: top, name: `the top label ${top}` });
  }
  const forbidden = named('forbidden', forbid);
  for (const span of [...required, ...forbidden]) checkAlone(span, setting);

  const isTag = ({ label }: Named): boolean => label !== undefined && !setting.phrases.has(label);
  const tagged = required.filter(isTag);
  setting.givenTags.forEach((label, start) => {
    const name = `the tag ${label} given for token ${start}`;
    if (label !== undefined) tagged.push({ start, end: start + 1, label, name });
  });
  const contradict = (a: Named, b: Named | undefined, why: string): void => {
    if (b) refuse(`${a.name} and ${b.name} contradict each other: ${why}`);
  };
  for (const span of required) {
    contradict(
      span,
      required.find((other) => crosses(span, other)),
      'they cross',
    );
  }
  for (const span of tagged) {
    const other = tagged.find((other) => isSameSpan(span, other) && span.label !== other.label);
    contradict(span, other, 'a token has one tag');
  }
  for (const span of [...required, ...tagged]) {
    const excludes = (other: Named): boolean =>
      other.label === undefined ? !tagged.includes(span) : other.label === span.label;
    const other = forbidden.find((other) => isSameSpan(span, other) && excludes(other));
    contradict(span, other, 'one forbids what the other requires');
  }
}

/** The constraints that lie within a part of the sentence, counted from its start. */
export function constraintsWithin(all: Constraints, from: number, to: number): Constraints {
  const within = (spans: readonly SpanConstraint[] = []): SpanConstraint[] =>
    spans
      .filter(({ start, end }) => start >= from && end <= to && end - start < to - from)
      .map((span) => ({ ...span, start: span.start - from, end: span.end - from }));
  return { require: within(all.require), forbid: within(all.forbid) };
}
