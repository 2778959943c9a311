/** A field for a Tregex pattern, with examples to click, and a line that tells the result or the fault. */
import { EspalierError } from '../../base/errors.js';
import { byId, make } from './dom.js';
import { sentenceOf } from './wording.js';

/** Each with what it finds. */
const EXAMPLES = {
  'NP < PP': 'a noun phrase with a prepositional phrase in it',
  'VP < PP': 'a verb phrase with a prepositional phrase in it',
  '/^VB/ $+ NP': 'a verb just before a noun phrase',
  'NP !<< DT': 'a noun phrase with no determiner anywhere in it',
  '@NP < @SBAR': 'a noun phrase with a clause in it, whatever their function tags',
};

/** A pattern of more characters may take the room of the examples. */
const LONG_PATTERN = 24;

/** The page has `#id`, `#id-examples` and `#id-status`. */
export class PatternField {
  /** Where the pattern is typed. */
  readonly input: HTMLInputElement;
  /** The line beneath. */
  private readonly status: HTMLElement;

  constructor(id: string, onChange: () => void) {
    [this.input, this.status] = [byId<HTMLInputElement>(id), byId(`${id}-status`)];
    const changed = (): void => {
      this.input.classList.toggle('long', this.input.value.length > LONG_PATTERN);
      onChange();
    };
    this.input.oninput = changed;
    for (const [pattern, title] of Object.entries(EXAMPLES)) {
      const onclick = (): void => {
        this.input.value = pattern;
        changed();
      };
      byId(`${id}-examples`).append(make('button', { onclick, title }, pattern));
    }
  }

  /** Empty if it is blank. */
  get pattern(): string {
    return this.input.value.trim() && this.input.value;
  }

  tell(...parts: (Node | string)[]): void {
    this.input.ariaInvalid = 'false';
    this.status.replaceChildren(...parts);
  }

  /** A fault in the pattern gets a caret under its place. */
  refuse(error: unknown): void {
    const isOwn = error instanceof EspalierError && error.code === 'bad-pattern';
    const index = isOwn ? error.place.index : undefined;
    const caret =
      index === undefined ? '' : make('pre', {}, `${this.input.value}\n${' '.repeat(index)}^`);
    this.tell(
      caret,
      make('span', { className: 'error' }, sentenceOf(isOwn ? { message: error.reason } : error)),
    );
    this.input.ariaInvalid = 'true';
  }
}
