/** The page's tabs. They share one panel, each part of which names its tabs in `data-tabs`. */
import type { AddressField } from './address.js';
import { byId } from './dom.js';

const NAMES = ['parse', 'workbench', 'pruning'] as const;

export type TabName = (typeof NAMES)[number];

export class Tabs {
  /** The one that is shown. */
  current: TabName = 'parse';
  /** For the address. */
  readonly field: AddressField = {
    usual: 'parse',
    get: () => this.current,
    set: (value) => this.show(NAMES.find((name) => name === value) ?? 'parse'),
  };

  constructor(private readonly onChange: () => void) {
    NAMES.forEach((name, i) => {
      const tab = byId(`tab-${name}`);
      tab.onclick = () => this.open(name);
      tab.onkeydown = (event) => {
        const place = { ArrowLeft: i - 1, ArrowRight: (i + 1) % NAMES.length, Home: 0, End: -1 }[
          event.key
        ];
        if (place === undefined) return;
        event.preventDefault();
        this.open(NAMES.at(place)!);
        byId(`tab-${this.current}`).focus();
      };
    });
  }

  open(name: TabName): void {
    if (name === this.current) return;
    this.show(name);
    this.onChange();
  }

  private show(current: TabName): void {
    this.current = current;
    for (const name of NAMES) {
      const isCurrent = name === current;
      Object.assign(byId(`tab-${name}`), {
        ariaSelected: String(isCurrent),
        tabIndex: isCurrent ? 0 : -1,
      });
    }
    byId('panel').setAttribute('aria-labelledby', `tab-${current}`);
    for (const part of document.querySelectorAll<HTMLElement>('[data-tabs]')) {
      part.classList.toggle('elsewhere', !part.dataset.tabs!.includes(current));
    }
  }
}
