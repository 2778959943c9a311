/** The line that says what a label means. */
import { make } from '../page/dom.js';

/** Facts that are false or absent are left out. */
export function explain(
  line: HTMLElement,
  label: string,
  facts: (string | false | undefined)[],
): void {
  line.replaceChildren(make('b', {}, label), ' ', facts.filter(Boolean).join(' · '));
}
