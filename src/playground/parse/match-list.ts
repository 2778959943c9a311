/** The search of the Parse tab: it finds a pattern's matches in every sentence, and lists them. */
import { grep, type Match } from '../../api/grep.js';
import { EspalierError } from '../../base/errors.js';
import { leaves, type Tree } from '../../tree/tree.js';
import { byId, make } from '../page/dom.js';
import { PatternField } from '../page/pattern-field.js';
import { excerpt, plural } from '../page/wording.js';

const MOST_LISTED = 100;
/** For one tree. This search runs on the page's own thread, so it must be brief. */
const MAX_STEPS = 1_000_000;

export class MatchList {
  /** Above the list. */
  readonly field: PatternField;
  /** The last that were found. */
  private matches: Match[] = [];

  /** `choose` is given the match, and its place among all. */
  constructor(
    onPattern: () => void,
    private readonly choose: (match: Match, place: number) => void,
  ) {
    this.field = new PatternField('pattern', onPattern);
  }

  /** `trees` has the one that is shown for each sentence, and `chosen` is the place of a match. */
  search(trees: readonly Tree[], chosen?: number): Match[] {
    const { pattern } = this.field;
    this.matches = [];
    try {
      if (pattern) this.matches = grep(pattern, trees, { maxSteps: MAX_STEPS });
      const { length } = this.matches;
      const listed = length > MOST_LISTED ? `; the first ${MOST_LISTED} are listed` : '';
      this.field.tell(pattern && plural(length, 'match', 'matches') + listed);
    } catch (error) {
      if (!(error instanceof EspalierError)) throw error;
      this.field.refuse(error);
    }
    this.list(trees, chosen);
    return this.matches;
  }

  /** An unchanged list is left alone, so that its buttons keep the focus. */
  private list(trees: readonly Tree[], chosen?: number): void {
    const box = byId('matches');
    const buttons = this.matches.slice(0, MOST_LISTED).map(({ index, span }, place) => {
      const words = leaves(trees[index])
        .slice(...span)
        .map(({ word }) => word);
      const onclick = (): void => this.choose(this.matches[place], place);
      return make(
        'button',
        { title: `In sentence ${index + 1}`, dir: 'auto', onclick },
        excerpt(words),
      );
    });
    const shown = [...box.querySelectorAll('button')];
    const isSame = (one: HTMLElement, i: number): boolean =>
      one.title === shown[i].title && one.textContent === shown[i].textContent;
    if (buttons.length !== shown.length || !buttons.every(isSame)) box.replaceChildren(...buttons);
    [...box.children].forEach((button, place) => (button.ariaCurrent = String(place === chosen)));
  }
}
