/** The box that the user types in, with its examples, which can be undone, and the marks behind its text. */
import type { PlacedWord } from '../../formats/stored-record.js';
import type { InputFormat } from '../../text/input-formats.js';
import type { AddressFields } from '../page/address.js';
import { byId, make, scrollWithin } from '../page/dom.js';
import { divertLongPastes, LONGEST_PASTE } from '../page/long-pastes.js';
import { MarkedText, type WordSpan } from '../page/marked-text.js';

const EXAMPLES = {
  'an attachment': 'They discussed the plans in the garden.',
  'two readings': 'We saw her duck under the table.',
  'a question': 'Which apples did you say she wanted to pick?',
  'a long sentence':
    'When the frost had finally gone, the old gardener, who had looked after the orchard for forty ' +
    'years, tied the young branches to the wires and explained to us why a pear tree grows well ' +
    'against a warm wall.',
  'a paragraph':
    'Dr. Ames planted six pears in 1998. They didn’t fruit for years, although she pruned them ' +
    'every winter. “Patience,” she said, “is half of gardening.”',
  brackets: '[S [NP [D The] [N cat]] [VP [V sat] [PP [P on] [NP [D the] [N mat]]]]]',
};

export interface TextListener {
  /** The text, or the way to read it, has changed. */
  onChange: () => void;
  /** The caret has moved to this offset. */
  onCaret: (offset: number) => void;
  /** The user points at these words of the current sentence, or has selected them. */
  onPoint: (span?: WordSpan) => void;
  /** This text is too long for the box. */
  onLongText: (text: string) => void;
}

/** What an example has replaced. */
interface Replaced {
  /** The text before. */
  text: string;
  /** The form of input before. */
  input: string;
  /** The example. */
  by: string;
}

export class TextBox {
  /** Lies behind the box, and gives it its height. */
  readonly marks: MarkedText;
  /** For the address. */
  readonly fields: AddressFields = {
    text: {
      usual: EXAMPLES['an attachment'],
      get: () => this.text.slice(0, LONGEST_PASTE),
      set: (value) => {
        this.replace(value);
        byId('undo').hidden = !this.canUndo;
      },
    },
    input: {
      usual: 'text',
      get: () => this.menu.value,
      set: (value) => {
        this.menu.value = value;
        this.menu.value ||= 'text';
      },
    },
  };
  /** What is typed in. */
  private readonly area = byId<HTMLTextAreaElement>('text');
  /** The forms of input. */
  private readonly menu = byId<HTMLSelectElement>('input');
  /** The latest last. */
  private readonly replaced: Replaced[] = [];
  /** Of the current sentence. They stay until the next parse, so that its mark does not flicker. */
  private tokens: readonly PlacedWord[] = [];

  constructor(private readonly listener: TextListener) {
    const { area, menu } = this;
    this.marks = new MarkedText(byId('text-marks'), area, (span) =>
      listener.onPoint(span ?? this.selection),
    );
    area.oninput = menu.onchange = () => this.changed();
    area.onselect = () => listener.onPoint(this.selection);
    // A key that moves no caret, such as Ctrl for zooming, must not change the sentence.
    let before = '';
    const selected = (): string => `${area.selectionStart} ${area.selectionEnd}`;
    area.onkeydown = ({ repeat }) => void (repeat || (before = selected()));
    area.onkeyup = area.onclick = ({ type }: Event) => {
      if (type === 'keyup' && (before === '' || before === selected())) return;
      before = '';
      listener.onCaret(area.selectionStart);
      if (type === 'keyup' || this.selection) listener.onPoint(this.selection);
    };
    divertLongPastes(area, listener.onLongText);
    for (const [name, example] of Object.entries(EXAMPLES)) {
      byId('examples').append(make('button', { onclick: () => this.showExample(example) }, name));
    }
    byId('undo').onclick = () => this.undo();
    byId('input-section').onkeydown = (event) => {
      const isUndo = (event.ctrlKey || event.metaKey) && !event.shiftKey && event.key === 'z';
      if (!isUndo || !this.canUndo) return;
      event.preventDefault();
      this.undo();
    };
  }

  get text(): string {
    return this.area.value;
  }

  get input(): InputFormat {
    return this.menu.value as InputFormat;
  }

  get caret(): number {
    return this.area.selectionStart;
  }

  /** The sentence is shaded if the text has others. */
  showSentence(tokens: readonly PlacedWord[], hasOthers: boolean): void {
    this.tokens = tokens;
    this.marks.show(this.text, tokens);
    this.marks.sentence.className = hasOthers ? 'current' : '';
  }

  scrollToSentence(): void {
    scrollWithin(byId('text-frame'), this.marks.sentence);
  }

  /** The words of the current sentence that the selection touches. */
  private get selection(): WordSpan | undefined {
    const { selectionStart, selectionEnd } = this.area;
    if (selectionStart === selectionEnd) return undefined;
    const start = this.tokens.findIndex((token) => token.end > selectionStart);
    const end = this.tokens.findLastIndex((token) => token.start < selectionEnd) + 1;
    return start >= 0 && start < end ? { start, end } : undefined;
  }

  /** Whatever was typed after an example is the browser's to undo. */
  private get canUndo(): boolean {
    return this.replaced.at(-1)?.by === this.text;
  }

  private showExample(example: string): void {
    if (example !== this.text || this.input !== 'text')
      this.replaced.push({ text: this.text, input: this.input, by: example });
    this.replace(example);
    this.menu.value = 'text';
    this.changed();
  }

  private undo(): void {
    const { text, input } = this.replaced.pop()!;
    this.replace(text);
    this.menu.value = input;
    const hadFocus = document.activeElement === byId('undo');
    this.changed();
    if (hadFocus && !this.canUndo) byId('examples').querySelector('button')!.focus();
  }

  private replace(text: string): void {
    this.area.value = text;
    this.area.setSelectionRange(0, 0);
    this.showSentence([], false);
  }

  private changed(): void {
    this.marks.show(this.text, this.tokens);
    byId('undo').hidden = !this.canUndo;
    this.listener.onChange();
  }
}
