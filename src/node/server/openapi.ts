/** The server's OpenAPI 3.1 description. */
import * as z from 'zod';
import { ANSWER_SCHEMAS } from './answers.js';
import { REQUEST_SCHEMAS } from './requests.js';

const SCHEMAS = { ...REQUEST_SCHEMAS, ...ANSWER_SCHEMAS };

type Name = keyof typeof SCHEMAS;

const pathOf = (name: string): string => `#/components/schemas/${name}`;

const reference = (name: Name): object => ({ $ref: pathOf(name) });

function json(description: string, name: Name = 'Error'): object {
  return { description, content: { 'application/json': { schema: reference(name) } } };
}

function components(): object {
  const registry = z.registry<{ id: string }>();
  for (const [id, schema] of Object.entries(SCHEMAS)) registry.add(schema, { id });
  // As input, an object that is not strict may have more fields, so later versions may add some.
  const { schemas } = z.toJSONSchema(registry, { uri: pathOf, io: 'input' });
  for (const schema of Object.values(schemas)) {
    delete schema.$schema;
    delete schema.$id;
  }
  return schemas;
}

export function openApi(version: string, hasToken: boolean): object {
  const guarded = {
    ...(hasToken && { 401: json('The token is missing or wrong.') }),
    403: json('The Host or Origin header is not allowed.'),
  };
  const refusals = {
    ...guarded,
    408: { description: 'The request was not sent in time.' },
    413: json('The body, or its answer, is too large.'),
    429: json('The queue is full. Retry-After says when to try again.'),
    500: json('The parsing thread died, and was replaced.'),
    503: json('The request waited or ran too long, or the server is stopping.'),
  };
  const parse = {
    operationId: 'parse',
    summary: 'Parse texts, or sentences of tokens',
    requestBody: { required: true, ...json('What to parse, and how.', 'ParseRequest') },
    responses: {
      200: {
        description:
          'A record for each sentence; with `texts`, in a document for each text. CoNLL-U if `output` asks for it.',
        content: {
          'application/json': {
            schema: { oneOf: [reference('ParseResponse'), reference('DocumentsResponse')] },
          },
          'text/plain': { schema: { type: 'string', description: 'CoNLL-U, in UTF-8.' } },
        },
      },
      400: json('The request is malformed, or asks for what the model cannot do.'),
      ...refusals,
    },
  };
  const grep = {
    operationId: 'grep',
    summary: 'Search texts, sentences of tokens or trees with a Tregex pattern',
    requestBody: { required: true, ...json('The pattern, and what to search.', 'GrepRequest') },
    responses: {
      200: json('The matches.', 'GrepResponse'),
      400: json(
        'The request, its pattern or a tree is malformed, the pattern is too costly, or the model cannot do what is asked.',
      ),
      ...refusals,
    },
  };
  const health = {
    operationId: 'health',
    summary: 'Whether the server takes requests',
    security: [],
    responses: {
      200: json('It does.', 'Health'),
      403: guarded[403],
      503: json('It is stopping.', 'Health'),
    },
  };
  const describe = {
    operationId: 'describe',
    summary: 'This description',
    responses: { 200: { description: 'An OpenAPI document.' }, ...guarded },
  };
  return {
    openapi: '3.1.0',
    info: { title: 'Espalier', description: 'A constituency parser.', version },
    paths: {
      '/parse': { post: parse },
      '/grep': { post: grep },
      '/health': { get: health },
      '/openapi.json': { get: describe },
    },
    security: hasToken ? [{ token: [] }] : [],
    components: {
      schemas: components(),
      securitySchemes: { token: { type: 'http', scheme: 'bearer' } },
    },
  };
}
