/** The flags of `parse` that say what to find for each sentence. */
import { InvalidArgumentError, Option, type Command } from 'commander';
import {
  INFERENCE_RULES as RULES,
  PARSER_CHOICES,
  type Constraints,
  type InferenceOptions,
  type SpanConstraint,
} from '../../api/parser-options.js';
import { choice, count } from './common.js';

export interface InferenceFlags
  extends Omit<InferenceOptions, 'constraints' | 'loss'>, Constraints {
  /** A file with a line for each sentence. */
  constraints?: string;
}

function spans(flags: string, description: string): Option {
  return new Option(flags, description).argParser((text, before: SpanConstraint[] = []) => {
    const match = /^(\d{1,9}):(\d{1,9})(?::(.+))?$/.exec(text);
    if (!match)
      throw new InvalidArgumentError('It must be START:END or START:END:LABEL, as in 0:2:NP.');
    return [...before, { start: Number(match[1]), end: Number(match[2]), label: match[3] }];
  });
}

export function addInferenceFlags(command: Command): void {
  command
    .optionsGroup('What to find:')
    .addOption(
      choice(
        '--objective <name>',
        'which tree is best (default: max-rule-product)',
        PARSER_CHOICES.objective,
      ),
    )
    .addOption(count('--kbest <k>', 'list this many distinct trees, best first', RULES.kbest))
    .addOption(count('--samples <n>', 'draw this many trees from the posterior', RULES.samples))
    .addOption(count('--seed <n>', 'for samples (default: 0)', RULES.seed))
    .addOption(
      count(
        '--candidates <k>',
        'trees that a reranking chooses from (default: 10)',
        RULES.candidates,
      ),
    )
    .addOption(
      count(
        '--risk-samples <n>',
        'samples that it judges them by (default: 500)',
        RULES.riskSamples,
      ),
    )
    .option('--confidence', "each node's posterior, in JSON")
    .option('--probabilities', "the sentence's and the tree's log probabilities, in JSON")
    .option('--heads', "each word's head, in JSON")
    .option('--substates', 'write labels with their substates, as in NP-3')
    .optionsGroup('Constraints, on tokens counted from 0 with END left out:')
    .addOption(
      spans('--require <start:end[:label]>', 'this span must be a constituent; repeatable'),
    )
    .addOption(spans('--forbid <start:end[:label]>', 'this span must not be one; repeatable'))
    .option('--top <label>', 'the label under ROOT')
    .addOption(
      new Option(
        '--constraints <file>',
        'a JSON line for each sentence: {require, forbid, top}',
      ).conflicts(['require', 'forbid', 'top']),
    );
}

export function inferenceOf(flags: InferenceFlags): InferenceOptions {
  const { objective, kbest, samples, seed, candidates, riskSamples } = flags;
  const { confidence, probabilities, substates, heads, require, forbid, top } = flags;
  const constraints =
    (require ?? forbid ?? top) === undefined ? undefined : { require, forbid, top };
  return {
    ...{ objective, kbest, samples, seed, candidates, riskSamples },
    ...{ confidence, probabilities, substates, heads, constraints },
  };
}

/** The flag that asks for something which `output` has no room for and JSON has, if there is one. */
export function needsJson(flags: InferenceFlags, output = 'brackets'): string | undefined {
  if (flags.kbest && flags.samples) return '--kbest with --samples';
  const lacking =
    output === 'conllu' ? (['kbest', 'samples', 'substates'] as const) : (['heads'] as const);
  const name = (['confidence', 'probabilities', ...lacking] as const).find((name) => flags[name]);
  return name && `--${name}`;
}
