/** A text box that holds a whole treebank is slow, so a long paste goes to the workbench. */

/** In characters. */
export const LONGEST_PASTE = 100_000;

export function divertLongPastes(area: HTMLTextAreaElement, take: (text: string) => void): void {
  area.onpaste = (event) => {
    const text = event.clipboardData?.getData('text/plain') ?? '';
    if (text.length <= LONGEST_PASTE) return;
    event.preventDefault();
    take(text);
  };
}
