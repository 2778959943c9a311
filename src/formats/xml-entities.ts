/**
 * The entities that an XML document declares in its own DTD. Their expansion is bounded, and an
 * entity that names a file or an address is never opened.
 */
import { excerpt } from './format-reader.js';

/** The most characters that one entity may stand for. */
const LONGEST = 1000;
/** The most entities that may be open within one another. */
const DEEPEST = 20;

const DECLARATION =
  /<!--[^]*?(?:-->|$)|<!ENTITY\s+([^\s%]+)\s+(?:"([^"]*)"|'([^']*)'|SYSTEM|PUBLIC)/g;
const CHARACTER = /&#(\d{1,7}|x[\da-fA-F]{1,6});/g;
const REFERENCE = /&([^\s&;]{1,100});/g;
const PREDEFINED = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

/** An entity's text, or why it has none. */
export type Expansion = { text: string; fault?: never } | { fault: string };

export class XmlEntities {
  /** By name, the value as declared; undefined for an external entity. */
  private readonly declared = new Map<string, string | undefined>();
  private readonly expanded = new Map<string, Expansion>(
    Object.entries(PREDEFINED).map(([name, text]) => [name, { text }]),
  );

  constructor(doctype = '') {
    for (const match of doctype.matchAll(DECLARATION)) {
      const [, name, double, single] = match as (string | undefined)[];
      if (name === undefined || this.declared.has(name)) continue;
      this.declared.set(name, (double ?? single)?.replace(CHARACTER, character));
    }
  }

  expand(name: string, depth = 0): Expansion {
    const known = this.expanded.get(name);
    if (known) return known;
    const expansion = this.expandAnew(name, depth);
    if (this.declared.has(name)) this.expanded.set(name, expansion);
    return expansion;
  }

  private expandAnew(name: string, depth: number): Expansion {
    const fault = (cause: string): Expansion => ({
      fault: `the entity "&${excerpt(name)};" ${cause}`,
    });
    const tooLong = fault('stands for more than the limit of 1,000 characters');
    const value = this.declared.get(name);
    if (!this.declared.has(name)) {
      return fault("is not declared in this file's own DTD, and no other is opened");
    }
    if (value === undefined) return fault('stands for another file, which is not opened');
    if (value.includes('<')) return fault('holds markup, and only text is expanded');
    if (depth > DEEPEST) return fault(`refers to itself, or is nested more than ${DEEPEST} deep`);
    let text = '';
    // The names of references are at the odd places.
    for (const [i, piece] of value.split(REFERENCE).entries()) {
      if (i % 2 === 0) text += piece;
      else if (piece.startsWith('#')) text += `&${piece};`.replace(CHARACTER, character);
      else {
        const inner = this.expand(piece, depth + 1);
        if (inner.fault !== undefined) return inner;
        text += inner.text;
      }
      if (text.length > LONGEST) return tooLong;
    }
    return { text };
  }
}

function character(reference: string, digits: string): string {
  const code = Number(`0${digits}`);
  return code <= 0x10ffff ? String.fromCodePoint(code) : reference;
}
