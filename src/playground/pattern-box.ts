/** The Tregex box: it finds the nodes to highlight, and lists the matches in every sentence. */
import { grep, type Match } from '../api/grep.js';
import type { Sentence } from '../api/sentence.js';
import { EspalierError } from '../base/errors.js';
import type { Tree } from '../tree/tree.js';
import { wordsOver } from './alternatives.js';
import { byId, make, plural, sentenceOf } from './dom.js';

const EXAMPLES = ['NP', 'VP < PP', '/^VB/ $+ NP', 'NP !<< DT'];
const MOST_LISTED = 100;

export class PatternBox {
  readonly field = byId<HTMLInputElement>('pattern');

  constructor(
    onChange: () => void,
    private readonly goTo: (sentence: number) => void,
  ) {
    this.field.oninput = onChange;
    for (const pattern of EXAMPLES) {
      const onclick = (): void => {
        this.field.value = pattern;
        onChange();
      };
      byId('patterns').append(make('button', { onclick }, pattern));
    }
  }

  /** `trees` has the one that is shown for each sentence. */
  search(sentences: readonly Sentence[], trees: readonly Tree[]): Tree[] {
    const pattern = this.field.value;
    let matches: Match[] = [];
    let fault: (Node | string)[] | undefined;
    try {
      if (pattern.trim() !== '') matches = grep(pattern, trees);
    } catch (error) {
      if (!(error instanceof EspalierError)) throw error;
      const { index } = error.place;
      const caret = index === undefined ? '' : make('pre', {}, `${pattern}\n${' '.repeat(index)}^`);
      fault = [caret, sentenceOf({ message: error.reason })];
    }
    const count = pattern.trim() === '' ? '' : plural(matches.length, 'match', 'matches');
    this.field.setAttribute('aria-invalid', String(fault !== undefined));
    byId('pattern-status').replaceChildren(...(fault ?? [count]));
    this.list(matches.slice(0, MOST_LISTED), sentences);
    return matches.map(({ node }) => node);
  }

  /** An unchanged list is left alone, so that its buttons keep the focus. */
  private list(matches: Match[], sentences: readonly Sentence[]): void {
    const buttons = matches.map(({ index, span }) => {
      const title = `Show sentence ${index + 1}`;
      const onclick = (): void => this.goTo(index);
      return make('button', { title, dir: 'auto', onclick }, wordsOver(sentences[index], ...span));
    });
    const { children } = byId('matches');
    const isSame =
      buttons.length === children.length && buttons.every((one, i) => one.isEqualNode(children[i]));
    if (!isSame) byId('matches').replaceChildren(...buttons);
  }
}
