/** Holds answers to an OpenAPI document, as a client that was generated from it would. */
import * as z from 'zod';

const compiled = new WeakMap();

/** Throws unless the document describes this answer to a POST, with every field that it has. */
export function checkDescribed(description, path, { status, type, body }) {
  const { schema } = description.paths[path].post.responses[status].content[type.split(';')[0]];
  if (!compiled.has(schema)) compiled.set(schema, compile(schema, description));
  compiled.get(schema).parse(body);
}

function compile(schema, description) {
  const closed = JSON.parse(
    JSON.stringify({ ...schema, $defs: description.components.schemas }).replaceAll(
      '#/components/schemas/',
      '#/$defs/',
    ),
    (_, value) => (value?.properties ? { additionalProperties: false, ...value } : value),
  );
  return z.fromJSONSchema(closed);
}
