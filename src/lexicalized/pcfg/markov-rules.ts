/**
 * Markov rules (Klein and Manning 2003): a phrase chooses its head, and then sibling after sibling,
 * each given the head's label and the last two siblings. A history that is rare is cut short.
 * Rules that were never seen come from smoothing, where they are likely enough.
 */
import { Choices, type Choice } from './choices.js';
import { stepKey, stepRule, type Binarization, type Expansion, type Step } from './expansions.js';
import type { State, StateRule, States } from './states.js';

const ORDER = 2;

/** A history needs this many occurrences to be a state. */
const LEAST_HISTORY = 12;

/**
 * An unseen rule is kept if the treebank would be expected to hold it this often. One over two
 * phrases must earn more, since the chart tries it at every split. Tuned on masc/dev.
 */
const LEAST_EXPECTED = { withTag: 0.3, phrases: 2 };

type Phrase = Pick<Expansion, 'parent' | 'family'>;

/** What a phrase remembers once it has its head and some siblings. */
interface Memory extends Phrase {
  /** Whether it has begun on its left siblings. */
  leftward: boolean;
  head: string | null;
  /** The latest first. */
  siblings: string[];
}

function nameOf({ parent, leftward, head, siblings }: Memory): string {
  return JSON.stringify([parent.id, leftward, head, siblings]);
}

function start({ parent, family }: Phrase, head: State): Memory {
  return { parent, family, leftward: false, head: head.label, siblings: [] };
}

/** What could be remembered after a step, from the most to the least. */
function memoriesAfter(before: Memory, { sibling, rightHeaded: leftward }: Step): Memory[] {
  const siblings = [sibling.label, ...(leftward === before.leftward ? before.siblings : [])];
  const memories: Memory[] = [];
  for (let length = Math.min(ORDER, siblings.length); length > 0; length--) {
    memories.push({ ...before, leftward, siblings: siblings.slice(0, length) });
  }
  const headless = { ...before, leftward, head: null };
  return [...memories, { ...headless, siblings: [sibling.label] }, { ...headless, siblings: [] }];
}

class MarkovRules {
  readonly rules: StateRule[] = [];
  private readonly ruleNumbers = new Map<string, number>();
  private readonly choices = new Choices();
  private readonly memoryCounts = new Map<string, number>();
  private readonly steps = new Map<number, Step>();
  private readonly heads = new Map<number, State>();
  private readonly phrases = new Map<State, Phrase>();
  private readonly partials = new Map<State, Memory>();

  constructor(
    expansions: readonly Expansion[],
    private readonly states: States,
  ) {
    for (const expansion of expansions) this.countMemories(expansion);
    for (const expansion of expansions) this.countChoices(expansion);
    for (const phrase of this.phrases.values()) this.addFirstRules(phrase);
    for (const [state, memory] of this.partials) {
      const choice = this.laterChoice(memory);
      for (const step of this.likelySteps(choice, state, choice.total)) {
        this.add(memory, state, step, choice.probability(step));
      }
    }
  }

  unary(parent: State, child: State): number {
    return this.headChoice(this.phrases.get(parent)!).probability(child.id * 2 + 1);
  }

  rulesOf(expansion: Expansion): number[] {
    return this.walk(expansion).map((memory, i) => {
      const from = i === 0 ? expansion.head : this.stateOf(memory);
      return this.ruleNumbers.get(`${memory.parent.id} ${from.id} ${stepKey(expansion.steps[i])}`)!;
    });
  }

  private countMemories(expansion: Expansion): void {
    let memory = start(expansion, expansion.head);
    for (const step of expansion.steps.slice(0, -1)) {
      const memories = memoriesAfter(memory, step);
      for (const name of memories.map(nameOf)) {
        this.memoryCounts.set(name, (this.memoryCounts.get(name) ?? 0) + expansion.count);
      }
      memory = memories[0];
    }
  }

  private countChoices(expansion: Expansion): void {
    const { parent, head, steps, count } = expansion;
    this.phrases.set(parent, expansion);
    this.heads.set(head.id, head);
    this.headChoice(expansion).add(head.id * 2 + Number(steps.length === 0), count);
    this.walk(expansion).forEach((memory, i) => {
      this.steps.set(stepKey(steps[i]), steps[i]);
      if (i > 0) this.partials.set(this.stateOf(memory), memory);
      const choice = i > 0 ? this.laterChoice(memory) : this.firstChoice(expansion, head);
      choice.add(stepKey(steps[i]), count);
    });
  }

  /** The memory before each step. */
  private walk(expansion: Expansion): Memory[] {
    let memory = start(expansion, expansion.head);
    return expansion.steps.map((_, i, steps) =>
      i === 0 ? memory : (memory = this.remember(memory, steps[i - 1])),
    );
  }

  private remember(before: Memory, step: Step): Memory {
    const memories = memoriesAfter(before, step);
    const isCommon = (memory: Memory): boolean =>
      (this.memoryCounts.get(nameOf(memory)) ?? 0) >= LEAST_HISTORY;
    return memories.find(isCommon) ?? memories.at(-1)!;
  }

  private stateOf(memory: Memory): State {
    return this.states.get('partial', memory.parent.label, nameOf(memory));
  }

  /** An outcome is the head's id times 2, plus 1 for an only child. */
  private headChoice({ parent, family }: Phrase): Choice {
    return this.choices.get([`head ${parent.id}`, `family's head ${family.id}`]);
  }

  private firstChoice({ parent, family }: Phrase, head: State): Choice {
    return this.choices.get([
      `first ${parent.id} ${head.id}`,
      `family's first ${family.id} ${head.id}`,
      `first by label ${family.id} ${head.label}`,
      `any first ${family.id}`,
    ]);
  }

  private laterChoice(memory: Memory): Choice {
    const { family, leftward, siblings } = memory;
    const side = `${family.id} ${leftward}`;
    return this.choices.get([nameOf(memory), `after ${side} ${siblings[0]}`, `later ${side}`]);
  }

  private addFirstRules(phrase: Phrase): void {
    const heads = this.headChoice(phrase);
    const likely = heads.likely(() => LEAST_EXPECTED.withTag / heads.total);
    for (const outcome of likely.filter((outcome) => outcome % 2 === 0)) {
      const head = this.heads.get(outcome / 2)!;
      const [first, share] = [this.firstChoice(phrase, head), heads.probability(outcome)];
      for (const step of this.likelySteps(first, head, heads.total * share)) {
        this.add(start(phrase, head), head, step, share * first.probability(step));
      }
    }
  }

  private likelySteps(choice: Choice, from: State, occurrences: number): number[] {
    return choice.likely((step) => {
      const hasTag = from.kind === 'tag' || this.steps.get(step)!.sibling.kind === 'tag';
      return (hasTag ? LEAST_EXPECTED.withTag : LEAST_EXPECTED.phrases) / occurrences;
    });
  }

  private add(memory: Memory, from: State, key: number, probability: number): void {
    const step = this.steps.get(key)!;
    const to = step.last ? memory.parent : this.stateOf(this.remember(memory, step));
    if (!step.last && !this.partials.has(to)) return;
    this.ruleNumbers.set(`${memory.parent.id} ${from.id} ${key}`, this.rules.length);
    this.rules.push(stepRule(to, from, step, probability));
  }
}

export function markovRules(expansions: readonly Expansion[], states: States): Binarization {
  const model = new MarkovRules(expansions, states);
  return {
    rules: model.rules,
    rulesOf: new Map(expansions.map((expansion) => [expansion, model.rulesOf(expansion)])),
    unary: (parent, child) => model.unary(parent, child),
  };
}
