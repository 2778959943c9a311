/**
 * JSON Lines documents: an object a line goes in, and comes out with its sentences added.
 * The line is extended, not written again, so every other field keeps its bytes: long numbers too.
 */
import { EspalierError } from '../base/errors.js';
import { createSplitter } from '../text/input-formats.js';
import type { Segment } from '../text/segment.js';
import { isObject } from '../base/check-options.js';
import { formatOf } from '../api/engine.js';
import type { InputKind } from '../api/parser-options.js';

export interface DocumentFields {
  /** The field that holds the text. */
  field: string;
  /** The field to add. */
  outField: string;
}

export const USUAL_FIELDS: DocumentFields = { field: 'text', outField: 'sentences' };

interface Writers {
  /** A sentence's JSON. */
  sentence: (segment: Segment) => string;
  /** Counts a failure, and gives its message. */
  refuse: (error: unknown) => string;
}

/** A document that fails comes out with `error` in place of its sentences. Offsets count in its text. */
export function renderDocument(
  { text: json, line, fault }: Segment,
  { field, outField }: DocumentFields,
  input: InputKind,
  { sentence, refuse }: Writers,
): string {
  if (json.trim() === '' && !fault) return '';
  let document: Record<string, unknown> | undefined;
  try {
    if (json !== '') document = objectIn(json);
    if (fault || !document) throw new EspalierError('too-large', fault!);
    const text = Object.hasOwn(document, field) ? document[field] : undefined;
    if (typeof text !== 'string') {
      throw bad(`this document has no text in a field "${field}"; name the field with --field`);
    }
    if (Object.hasOwn(document, outField)) {
      throw bad(`this document has a field "${outField}" already; name another with --out-field`);
    }
    const splitter = createSplitter(formatOf(input));
    const segments = [...splitter.push(text), ...splitter.end()];
    const sentences = segments.map((segment) => sentence({ ...segment, line }));
    return extended(json, outField, `[${sentences.join(',')}]`);
  } catch (error) {
    const message = refuse(error instanceof EspalierError ? error.at({ line }) : error);
    if (!document) return JSON.stringify({ error: message, line: json || undefined });
    let name = 'error';
    while (Object.hasOwn(document, name)) name = `_${name}`;
    return extended(json, name, JSON.stringify(message));
  }
}

function objectIn(json: string): Record<string, unknown> {
  let value: unknown;
  try {
    value = JSON.parse(json);
  } catch {
    // The engine's own words differ between versions of Node, and the output must not.
    throw bad('this line is not JSON; each document must be an object on one line');
  }
  if (isObject(value) && !Array.isArray(value)) return value;
  throw bad('this line is JSON, but not an object');
}

function extended(json: string, name: string, value: string): string {
  const open = json.trim().slice(0, -1).trimEnd();
  return `${open}${open === '{' ? '' : ','}${JSON.stringify(name)}:${value}}`;
}

function bad(reason: string): EspalierError {
  return new EspalierError('bad-file', reason);
}
