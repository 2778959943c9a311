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

/** Scrolls the box alone, and not the page, until the element is within it. */
export function scrollWithin(box: HTMLElement, element: Element): void {
  const [outer, inner] = [box, element].map((one) => one.getBoundingClientRect());
  const [above, beneath] = [inner.top - outer.top, inner.bottom - outer.top - box.clientHeight];
  box.scrollTop += above < 0 ? above : Math.max(0, Math.min(above, beneath));
}

/** Calls `action` once no call has come for so many milliseconds. */
export function debounced(milliseconds: number, action: () => void): () => void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  return () => {
    clearTimeout(timer);
    timer = setTimeout(action, milliseconds);
  };
}
