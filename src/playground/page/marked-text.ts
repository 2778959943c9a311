/** A text whose words can be marked and pointed at. It stands alone, or behind the box that it is typed in. */
import type { PlacedWord } from '../../formats/stored-record.js';
import { make } from './dom.js';

/** The words from `start` up to `end`, not counting empty elements. */
export type WordSpan = Record<'start' | 'end', number>;

export class MarkedText {
  /** Holds the words and the gaps between them. */
  readonly sentence = make('span');
  /** By word. */
  private words: HTMLElement[] = [];
  /** By word, the text between it and the one before. */
  private gaps: HTMLElement[] = [];
  /** The word under the pointer, or -1. */
  private pointed = -1;

  /** `surface` is what the pointer moves over, which may lie on top of `box`. */
  constructor(
    private readonly box: HTMLElement,
    surface: HTMLElement,
    onPoint: (span?: WordSpan) => void,
  ) {
    const point = (word: number): void => {
      if (word === this.pointed) return;
      this.pointed = word;
      onPoint(word < 0 ? undefined : { start: word, end: word + 1 });
    };
    surface.onpointermove = surface.onpointerdown = ({ clientX: x, clientY: y }) => {
      const isUnder = ({ left, right, top, bottom }: DOMRect): boolean =>
        x >= left - 2 && x <= right + 2 && y >= top && y <= bottom;
      point(this.words.findIndex((word) => [...word.getClientRects()].some(isUnder)));
    };
    // A finger leaves as soon as it is lifted, and its word is to stay marked.
    surface.onpointerleave = ({ pointerType }) => pointerType === 'touch' || point(-1);
  }

  /** The tokens are those of one sentence of the text. */
  show(text: string, tokens: readonly PlacedWord[]): void {
    const piece = (start: number, end: number): HTMLElement =>
      make('span', {}, text.slice(start, end));
    this.words = tokens.map(({ start, end }) => piece(start, end));
    this.gaps = tokens.map(({ start }, i) => piece(tokens[i - 1]?.end ?? start, start));
    this.pointed = -1;
    this.sentence.replaceChildren();
    this.words.forEach((word, i) => this.sentence.append(this.gaps[i], word));
    const [start, end] = [tokens.at(0)?.start ?? 0, tokens.at(-1)?.end ?? 0];
    this.box.replaceChildren(text.slice(0, start), this.sentence, text.slice(end));
  }

  mark({ start, end }: WordSpan = { start: 0, end: 0 }): void {
    this.words.forEach((word, i) => {
      word.classList.toggle('pointed', i >= start && i < end);
      this.gaps[i].classList.toggle('pointed', i > start && i < end);
    });
  }
}
