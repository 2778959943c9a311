/** An SVG's elements in order, by a strict XML parser, which throws if it is not well formed. */
import { SaxesParser } from 'saxes';

export function readSvg(svg) {
  const elements = [];
  const open = [];
  const parser = new SaxesParser();
  parser.on('opentag', ({ name, attributes }) => {
    open.push({ name, ...attributes, text: '' });
    elements.push(open.at(-1));
  });
  parser.on('text', (text) => open.length > 0 && (open.at(-1).text += text));
  parser.on('closetag', () => open.pop());
  parser.write(svg).close();
  const ofClass = (kind) => elements.filter((element) => element.class === kind);
  return { elements, ofClass, texts: (kind) => ofClass(kind).map(({ text }) => text) };
}
