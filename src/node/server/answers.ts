/** The shapes of the server's answers, for its OpenAPI description. */
import * as z from 'zod';

const position = z.int().min(0);
const offsets = { start: position, end: position };
const span = z.array(position).length(2).describe('Its first token, and the one after its last.');
const logProbability = z.number().nullable();

const Tree: z.ZodType = z.object({
  label: z.string(),
  children: z.array(z.lazy(() => Tree)),
  word: z.string().optional().describe('On a leaf only.'),
  span,
  ...offsets,
  functions: z.array(z.string()).optional().describe('Its function tags, such as SBJ.'),
  coindex: position.optional().describe("An antecedent's index, which ends its traces' words."),
  confidence: z.number().optional(),
  substate: position.optional(),
});

const Sentence = z.object({
  text: z.string(),
  brackets: z.string(),
  tree: Tree,
  tokens: z
    .array(z.object({ text: z.string(), tag: z.string(), ...offsets }))
    .describe('Offsets count UTF-16 code units of the text, or of the tokens joined by spaces.'),
  score: z.number().nullable(),
  fallback: z.string().nullable().describe('What was done when the normal search gave no tree.'),
  kbest: z
    .array(
      z.object({
        brackets: z.string(),
        score: z.number(),
        logProbability: logProbability.optional(),
      }),
    )
    .optional(),
  samples: z.array(z.object({ brackets: z.string() })).optional(),
  logProbability: z.object({ sentence: logProbability, tree: logProbability }).optional(),
  heads: z.array(position).optional().describe("Each token's head, from 1; 0 for the root."),
  ud: z
    .array(z.object({ upos: z.string(), head: position, relation: z.string() }))
    .optional()
    .describe("Each token's place in Universal Dependencies."),
  stats: z.object({ pushed: position, popped: position, built: position.optional() }).optional(),
  error: z.string().optional().describe('Why this sentence has no tree.'),
});

const ParseResponse = z.object({ sentences: z.array(Sentence) });

const MatchedNode = z.object({
  label: z.string().describe('With its function tags and index; or the word, if that matched.'),
  brackets: z.string(),
  span,
  text: z.string().describe('Its words as typed. Empty for an empty element.'),
  ...offsets,
});

const place = {
  document: position.optional().describe('With `texts`: which of them it is in, from 0.'),
  index: position.describe('Which sentence of its text, or of `sentences`, it is in, from 0.'),
};

const Match = z.object({
  ...place,
  ...MatchedNode.shape,
  sentence: z.string().describe("The sentence's text."),
  variables: z.record(z.string(), z.string()).describe("The texts of the pattern's variables."),
  names: z.record(z.string(), MatchedNode).describe('The nodes that the pattern names.'),
});

export const ANSWER_SCHEMAS = {
  ParseResponse,
  DocumentsResponse: z.object({ documents: z.array(ParseResponse) }),
  Sentence,
  Tree,
  GrepResponse: z.object({
    matches: z.array(Match).describe('Sentence by sentence, each before those inside it.'),
    errors: z
      .array(z.object({ ...place, error: z.string() }))
      .optional()
      .describe('The sentences that have no tree, and so were not searched. Absent if none.'),
  }),
  Match,
  MatchedNode,
  Health: z.object({
    status: z.enum(['ok', 'draining']),
    requests: position.describe('Those that are being sent, waiting, parsed or answered.'),
    capacity: position.describe('With this many, the next gets 429.'),
  }),
  Error: z.object({ error: z.string(), code: z.string() }),
};
