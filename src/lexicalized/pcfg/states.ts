/** The states and rules of a PCFG while it is being estimated, and their final numbering. */
import { EspalierError } from '../../base/errors.js';
import { buildBackbone } from '../../grammar/backbone.js';
import { ROOT } from '../../tree/tree.js';
import { toCost, type Pcfg } from './pcfg.js';

export type StateKind = 'tag' | 'root' | 'phrase' | 'partial';

export interface State {
  /** From 0, in the order of making. */
  id: number;
  /** A `partial` state comes from binarising. */
  kind: StateKind;
  /** As in the treebank. */
  label: string;
}

export interface StateRule {
  /** What it builds. */
  parent: State;
  /** Null for a unary rule, whose child is `right`. */
  left: State | null;
  /** The right child, or the only one. */
  right: State;
  /** Whether the right child holds the head. */
  rightHeaded: boolean;
  /** The labels between a unary rule's parent and its child. */
  chain: string[];
  /** Given the parent. */
  probability: number;
}

/** The dense pass keeps a rule's parent in 16 bits. */
const MAX_STATES = 65_535;
const KINDS: StateKind[] = ['tag', 'root', 'phrase', 'partial'];

export class States {
  private readonly states = new Map<string, State>();
  readonly root = this.get('root', ROOT);

  /** The one state with this kind, label and marks. */
  get(kind: StateKind, label: string, marks = ''): State {
    const key = `${kind} ${label.length} ${label}${marks}`;
    let state = this.states.get(key);
    if (!state) this.states.set(key, (state = { id: this.states.size, kind, label }));
    return state;
  }
}

export interface Numbered extends Pick<Pcfg, 'backbone' | 'rightHeaded' | 'costs'> {
  /** Each state's symbol in the backbone. */
  stateNumbers: Map<State, number>;
  /** By place in the list of rules. */
  ruleNumbers: Int32Array;
}

/** Numbers the states that the rules use. `tags` are all the tag states, in their final order. */
export function numberRules(tags: readonly State[], rules: readonly StateRule[]): Numbered {
  const used = new Set(rules.flatMap(({ parent, left, right }) => [parent, left ?? right, right]));
  const rank = ({ kind }: State): number => KINDS.indexOf(kind);
  const others = [...used].filter(({ kind }) => kind !== 'tag');
  const states = tags.concat(others.sort((a, b) => rank(a) - rank(b) || a.id - b.id));
  if (states.length > MAX_STATES) {
    const reason = `this PCFG would have ${states.length} states, and the limit is ${MAX_STATES}`;
    throw new EspalierError('too-large', `${reason}; choose another PCFG, or use fewer labels`);
  }
  const stateNumbers = new Map(states.map((state, number) => [state, number]));
  const { backbone, numbers } = buildBackbone(
    {
      labels: states.map(({ label }) => label),
      tags: tags.length,
      partial: Uint8Array.from(states, ({ kind }) => Number(kind === 'partial')),
    },
    rules.map(({ parent, left, right, chain }) => ({
      parent: stateNumbers.get(parent)!,
      left: left ? stateNumbers.get(left)! : -1,
      right: stateNumbers.get(right)!,
      chain,
    })),
  );
  const costs = new Float32Array(rules.length);
  const rightHeaded = new Uint8Array(backbone.binaries);
  rules.forEach((rule, place) => {
    costs[numbers[place]] = toCost(rule.probability);
    if (rule.rightHeaded) rightHeaded[numbers[place]] = 1;
  });
  return { backbone, rightHeaded, costs, stateNumbers, ruleNumbers: numbers };
}
