/** The shapes of the server's requests. They check each body, and go into the OpenAPI description. */
import * as z from 'zod';
import {
  CUTTING_OPTIONS,
  INFERENCE_OPTIONS,
  MOST_SPANS,
  type OptionSpec,
} from '../../api/option-table.js';
import {
  PARSER_CHOICES,
  type CuttingOptions,
  type InferenceOptions,
} from '../../api/parser-options.js';
import { EspalierError } from '../../base/errors.js';

const position = z.int().min(0);

const spans = z
  .array(z.strictObject({ start: position, end: position, label: z.string().optional() }))
  .max(MOST_SPANS);

const token = z.union(
  [z.string(), z.strictObject({ text: z.string(), tag: z.string().optional() })],
  {
    error: ({ input }) =>
      `expected a string, or {text, tag}${Array.isArray(input) ? '; several lists of tokens go in "sentences"' : ''}`,
  },
);

function schemaOf(spec: OptionSpec): z.ZodType {
  const { domain, request, expected } = spec;
  if (domain?.type === 'string')
    return z.string().refine((value) => spec.accepts(value), `expected ${expected}`);
  if (domain?.type === 'choice') return z.enum(domain.choices);
  if (domain?.type === 'integer')
    return z
      .int()
      .min(domain.least)
      .max(request?.most ?? domain.most);
  if (domain?.type === 'boolean') return z.boolean();
  throw new TypeError(`no schema is known for an option of the type ${domain?.type}`);
}

/** The options that a request may set. */
const optionFields = Object.fromEntries(
  Object.entries({ ...CUTTING_OPTIONS, ...INFERENCE_OPTIONS }).flatMap(([name, spec]) =>
    spec.request ? [[name, schemaOf(spec).describe(spec.request.description)]] : [],
  ),
);

const tokens = z.array(token, { error: 'expected a list of tokens' });

/** A request has exactly one of these. */
const INPUTS = {
  text: z.string({ error: hintForList }).describe('One text.'),
  texts: z.array(z.string()).describe('Several texts. Offsets count in each on its own.'),
  tokens: tokens.describe('One sentence. A token may bring the tag that it must get.'),
  sentences: z.array(tokens).describe('Several sentences, each in the form of `tokens`.'),
};

function hintForList({ input }: { input: unknown }): string | undefined {
  return Array.isArray(input) ? 'expected a string; a list goes in "texts"' : undefined;
}

const input = z.enum(PARSER_CHOICES.input);

/** What `readRequest` checks of the inputs, in JSON Schema's words. */
const ONE_INPUT = {
  oneOf: Object.keys(INPUTS).map((name) => ({ required: [name] })),
  dependentSchemas: { input: { anyOf: [{ required: ['text'] }, { required: ['texts'] }] } },
};

const ParseRequest = z
  .strictObject({
    ...INPUTS,
    input: input.describe('The form of `text` or `texts`; by default running text.'),
    output: z
      .enum(['json', 'conllu', 'ud'])
      .describe(
        'By default `json`. `ud` is CoNLL-U with Universal Dependencies. `conllu` has unlabelled ' +
          'dependencies, unless the option `ud` is set. Both refuse `kbest`, `samples`, ' +
          '`confidence`, `probabilities` and `substates`.',
      ),
    ...(optionFields as object),
    constraints: z
      .strictObject({ require: spans, forbid: spans, top: z.string() })
      .partial()
      .describe(
        'For every sentence: spans of tokens that must or must not be phrases, and the label under ROOT.',
      ),
  })
  .partial()
  .meta({
    ...ONE_INPUT,
    examples: [
      { text: 'The dog barked.' },
      { texts: ['It rained. We left.', 'The house was sold.'], functionTags: true },
      { sentences: [['It', 'rained', '.'], ['Go']], output: 'ud' },
    ],
  });

const GrepRequest = z
  .strictObject({
    ...INPUTS,
    input: input.describe(
      'The form of `text` or `texts`; by default running text. `trees` are in brackets, and are searched as written.',
    ),
    all: z.boolean().describe("A match for each way to give the pattern's names to nodes."),
    language: optionFields.language,
    functionTags: z
      .boolean()
      .describe('Parses with function tags. By default, only if the pattern names one.'),
    emptyElements: optionFields.emptyElements,
  })
  .partial()
  .extend({ pattern: z.string().describe("In Tregex's language.") })
  .meta({ ...ONE_INPUT, examples: [{ pattern: 'NP < PP', text: 'The dog on the left barked.' }] });

export const REQUEST_SCHEMAS = { ParseRequest, GrepRequest };

/** What says which sentences a request is about. */
export type Input = Pick<z.infer<typeof ParseRequest>, keyof typeof INPUTS | 'input'> &
  Pick<CuttingOptions, 'language'>;

export type ParseRequest = z.infer<typeof ParseRequest> & Input & InferenceOptions;
export type GrepRequest = z.infer<typeof GrepRequest> & Input & InferenceOptions;

export const readParseRequest = (body: Uint8Array): ParseRequest => readRequest(ParseRequest, body);
export const readGrepRequest = (body: Uint8Array): GrepRequest =>
  readRequest(GrepRequest, body) as GrepRequest;

function readRequest<Request extends Omit<Input, 'language'>>(
  schema: z.ZodType<Request>,
  body: Uint8Array,
): Request {
  let json: unknown;
  try {
    json = JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(body));
  } catch (error) {
    const cause = error instanceof SyntaxError ? error.message : 'it is not UTF-8';
    const [example] = schema.meta()!.examples as object[];
    throw refusal(`the body must be JSON, such as ${JSON.stringify(example)}: ${cause}`);
  }
  const { data, error } = schema.safeParse(json);
  if (error) {
    const [{ path, message }] = error.issues;
    throw refusal(`${z.core.toDotPath(path) || 'the body'}: ${message.slice(0, 300)}`);
  }
  const given = Object.keys(INPUTS).filter((name) => name in data);
  if (given.length !== 1) {
    throw refusal('give either "text" or "tokens", or a list of them as "texts" or "sentences"');
  }
  if (data.input && (data.tokens ?? data.sentences)) {
    throw refusal(`"input" is the form of "text", not of "${given[0]}"`);
  }
  return data;
}

function refusal(reason: string): EspalierError {
  return new EspalierError('bad-option', reason);
}
