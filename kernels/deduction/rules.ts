/** A grammar's rules, indexed for one order of their roles. */
import { Chart } from './chart';

export const PARENT: u32 = 0;
export const LEFT: u32 = 1;
export const RIGHT: u32 = 2;

@unmanaged
export class Rule {
  /** The next Rule of the same chart, or 0. */
  next: Rule;
  /** The role of the antecedent that has just become final: PARENT, LEFT or RIGHT. */
  trigger: u32;
  /** The role of the other antecedent. */
  partner: u32;
  /**
   * The chart of the other antecedent. 0 for a unary rule, whose triggers each have at most one
   * group.
   */
  partners: Chart;
  /** The chart that gets the conclusion. */
  conclusions: Chart;
  /** u32 [trigger's state]: the address of its groups, whose partners descend and end with -1. */
  groups: usize;
}

/** The grammar rules with one state as the trigger and one as the partner. */
@unmanaged
export class Group {
  /** The partner's state. */
  partner: i32;
  /** A list of Run. They descend, those of tags come last, and a state of -1 ends them. */
  runs: usize;
  /** How many rules it has. */
  rules: u16;
  /** How many of them do not conclude a tag. */
  phraseRules: u16;
}

/** Four conclusions in neighbouring states. Four f32 costs follow, infinite where there is no rule. */
@unmanaged
export class Run {
  /** The lowest of the four. */
  firstState: i32;
}

export const RUN_BYTES: usize = 20;
