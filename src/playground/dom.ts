/** Making the page's elements. Users' text enters only as text nodes, or escaped in our own SVG. */

export function byId<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  return document.getElementById(id) as Kind;
}

export function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

export function note(text: string): HTMLElement {
  return make('p', { className: 'note' }, text);
}

export function svgElement(svg: string): SVGSVGElement {
  return new DOMParser().parseFromString(svg, 'image/svg+xml').querySelector('svg')!;
}

/** The picture takes its box's width, between these multiples of its own, and else scrolls. */
export function showPicture(box: HTMLElement, svg: string, least: number, most: number): void {
  const picture = svgElement(svg);
  const width = picture.width.baseVal.value;
  const [minWidth, maxWidth] = [least, most].map((scale) => `${width * scale}px`);
  Object.assign(picture.style, { width: '100%', minWidth, maxWidth });
  box.replaceChildren(picture);
}

/** An error's message as a sentence. One that starts with a file's name keeps its case. */
export function sentenceOf(error: unknown): string {
  return (
    (error as Error).message.replace(/^[a-z](?=[a-z]* )/, (first) => first.toUpperCase()) + '.'
  );
}

export function plural(count: number, one: string, many = `${one}s`): string {
  return `${count.toLocaleString('en')} ${count === 1 ? one : many}`;
}
