/** A grammar's rules, indexed for one order of their roles. */
import { Chart } from './chart';

export const PARENT: u32 = 0;
export const LEFT: u32 = 1;
export const RIGHT: u32 = 2;

@unmanaged
export class Rule {
  next: Rule;
  trigger: u32;
  partner: u32;
  /** 0 for a unary rule, whose triggers each have at most one group. */
  partners: Chart;
  conclusions: Chart;
  /** u32 [trigger's state]: the address of its groups, whose partners descend and end with -1. */
  groups: usize;
}

@unmanaged
export class Group {
  partner: i32;
  /** A list of Run. They descend, those of tags come last, and a state of -1 ends them. */
  runs: usize;
  /** How many rules it has, and how many of them do not conclude a tag. */
  rules: u16;
  phraseRules: u16;
}

/** Four conclusions in neighbouring states. Four f32 costs follow, infinite where there is no rule. */
@unmanaged
export class Run {
  firstState: i32;
}

export const RUN_BYTES: usize = 20;
