/**
 * Markov rules (Klein and Manning 2003): a phrase chooses its head, and then sibling after sibling,
 * each given the head's label and the last two siblings. A history that is rare is cut short.
 * Rules that were never seen come from smoothing, where they are likely enough.
 */
import { CountsByContext, type SmoothedCounts } from './choices.js';
import {
  stepKey,
  stepRule,
  type Binarization,
  type Expansion,
  type SiblingStep,
} from './expansions.js';
import type { State, StateRule, States } from './states.js';

const ORDER = 2;

/** A history needs this many occurrences to be a state. */
const LEAST_HISTORY = 12;

/**
 * An unseen rule is kept if the treebank would be expected to hold it this often. One over two
 * phrases needs a higher count, since the chart tries it at every split. Tuned on masc/dev.
 */
const LEAST_EXPECTED = { withTag: 0.3, phrases: 2 };

type PhraseStates = Pick<Expansion, 'parent' | 'family'>;

/** What a partial phrase is conditioned on, once it has its head and some siblings. */
interface History extends PhraseStates {
  /** Whether it has begun on its left siblings. */
  leftward: boolean;
  /** The head child's label, or null if that is forgotten. */
  head: string | null;
  /** The labels of the last siblings on this side, the latest first. */
  siblings: string[];
}

function nameOf({ parent, leftward, head, siblings }: History): string {
  return JSON.stringify([parent.id, leftward, head, siblings]);
}

function start({ parent, family }: PhraseStates, head: State): History {
  return { parent, family, leftward: false, head: head.label, siblings: [] };
}

/** The possible histories after a step, from the longest to the shortest. */
function historiesAfter(
  before: History,
  { sibling, rightHeaded: leftward }: SiblingStep,
): History[] {
  const siblings = [sibling.label, ...(leftward === before.leftward ? before.siblings : [])];
  const histories: History[] = [];
  for (let length = Math.min(ORDER, siblings.length); length > 0; length--) {
    histories.push({ ...before, leftward, siblings: siblings.slice(0, length) });
  }
  const headless = { ...before, leftward, head: null };
  return [...histories, { ...headless, siblings: [sibling.label] }, { ...headless, siblings: [] }];
}

class MarkovRules {
  readonly rules: StateRule[] = [];
  private readonly ruleNumbers = new Map<string, number>();
  private readonly choices = new CountsByContext();
  private readonly historyCounts = new Map<string, number>();
  private readonly steps = new Map<number, SiblingStep>();
  private readonly heads = new Map<number, State>();
  private readonly phrases = new Map<State, PhraseStates>();
  private readonly partials = new Map<State, History>();

  constructor(
    expansions: readonly Expansion[],
    private readonly states: States,
  ) {
    for (const expansion of expansions) this.countHistories(expansion);
    for (const expansion of expansions) this.countChoices(expansion);
    for (const phrase of this.phrases.values()) this.addFirstRules(phrase);
    for (const [state, history] of this.partials) {
      const choice = this.laterChoice(history);
      for (const step of this.likelySteps(choice, state, choice.total)) {
        this.add(history, state, step, choice.probability(step));
      }
    }
  }

  unary(parent: State, child: State): number {
    return this.headChoice(this.phrases.get(parent)!).probability(child.id * 2 + 1);
  }

  rulesOf(expansion: Expansion): number[] {
    return this.walk(expansion).map((history, i) => {
      const from = i === 0 ? expansion.head : this.stateOf(history);
      return this.ruleNumbers.get(
        `${history.parent.id} ${from.id} ${stepKey(expansion.steps[i])}`,
      )!;
    });
  }

  private countHistories(expansion: Expansion): void {
    let history = start(expansion, expansion.head);
    for (const step of expansion.steps.slice(0, -1)) {
      const histories = historiesAfter(history, step);
      for (const name of histories.map(nameOf)) {
        this.historyCounts.set(name, (this.historyCounts.get(name) ?? 0) + expansion.count);
      }
      history = histories[0];
    }
  }

  private countChoices(expansion: Expansion): void {
    const { parent, head, steps, count } = expansion;
    this.phrases.set(parent, expansion);
    this.heads.set(head.id, head);
    this.headChoice(expansion).add(head.id * 2 + Number(steps.length === 0), count);
    this.walk(expansion).forEach((history, i) => {
      this.steps.set(stepKey(steps[i]), steps[i]);
      if (i > 0) this.partials.set(this.stateOf(history), history);
      const choice = i > 0 ? this.laterChoice(history) : this.firstChoice(expansion, head);
      choice.add(stepKey(steps[i]), count);
    });
  }

  /** The history before each step. */
  private walk(expansion: Expansion): History[] {
    let history = start(expansion, expansion.head);
    return expansion.steps.map((_, i, steps) =>
      i === 0 ? history : (history = this.remember(history, steps[i - 1])),
    );
  }

  private remember(before: History, step: SiblingStep): History {
    const histories = historiesAfter(before, step);
    const isCommon = (history: History): boolean =>
      (this.historyCounts.get(nameOf(history)) ?? 0) >= LEAST_HISTORY;
    return histories.find(isCommon) ?? histories.at(-1)!;
  }

  private stateOf(history: History): State {
    return this.states.get('partial', history.parent.label, nameOf(history));
  }

  /** An outcome is the head's id times 2, plus 1 for an only child. */
  private headChoice({ parent, family }: PhraseStates): SmoothedCounts {
    return this.choices.get([`head ${parent.id}`, `family's head ${family.id}`]);
  }

  private firstChoice({ parent, family }: PhraseStates, head: State): SmoothedCounts {
    return this.choices.get([
      `first ${parent.id} ${head.id}`,
      `family's first ${family.id} ${head.id}`,
      `first by label ${family.id} ${head.label}`,
      `any first ${family.id}`,
    ]);
  }

  private laterChoice(history: History): SmoothedCounts {
    const { family, leftward, siblings } = history;
    const side = `${family.id} ${leftward}`;
    return this.choices.get([nameOf(history), `after ${side} ${siblings[0]}`, `later ${side}`]);
  }

  private addFirstRules(phrase: PhraseStates): void {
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

  private likelySteps(choice: SmoothedCounts, from: State, occurrences: number): number[] {
    return choice.likely((step) => {
      const hasTag = from.kind === 'tag' || this.steps.get(step)!.sibling.kind === 'tag';
      return (hasTag ? LEAST_EXPECTED.withTag : LEAST_EXPECTED.phrases) / occurrences;
    });
  }

  private add(history: History, from: State, key: number, probability: number): void {
    const step = this.steps.get(key)!;
    const to = step.last ? history.parent : this.stateOf(this.remember(history, step));
    if (!step.last && !this.partials.has(to)) return;
    this.ruleNumbers.set(`${history.parent.id} ${from.id} ${key}`, this.rules.length);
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
