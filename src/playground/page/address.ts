/** What the page shows stands after the `#` of its address, which no server sees, so a link shows the same. */
import { debounced } from './dom.js';

export interface AddressField {
  /** Its value when the address does not name it. */
  usual: string;
  /** Its present value. */
  get: () => string;
  /** Takes any text, since an address may have been edited. */
  set: (value: string) => void;
}

export type AddressFields = Record<string, AddressField>;

export class Address {
  /** Writes the address once the changes pause, since Safari refuses a page that does so too often. */
  readonly update = debounced(300, () => {
    // Otherwise the user has just gone to another address, which is about to be read.
    if (location.href === this.known) this.write();
  });
  /** As it was last read or written. */
  private known = '';

  /** `onChange` is called when the user has gone to another address, and the fields have been set. */
  constructor(
    private readonly fields: AddressFields,
    onChange: () => void,
  ) {
    for (const type of ['input', 'change', 'click']) addEventListener(type, this.update, true);
    addEventListener('hashchange', () => (this.read(), onChange()));
    this.read();
  }

  /** Brings the address up to date, and gives it. */
  write(): string {
    const changed = Object.entries(this.fields)
      .map(([name, { get }]) => [name, get()])
      .filter(([name, value]) => value !== this.fields[name].usual);
    const hash = new URLSearchParams(changed).toString();
    const address = location.href.split('#')[0] + (hash && `#${hash}`);
    history.replaceState(null, '', address);
    return (this.known = location.href);
  }

  private read(): void {
    this.known = location.href;
    const given = new URLSearchParams(location.hash.slice(1));
    for (const [name, { usual, set }] of Object.entries(this.fields)) set(given.get(name) ?? usual);
  }
}
