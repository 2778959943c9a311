/** The flags that say what to find and how to search, made from the library's table of options. */
import { InvalidArgumentError, Option, type Command } from 'commander';
import {
  INFERENCE_OPTIONS,
  PARSER_OPTIONS,
  SEARCH_OPTIONS,
  type OptionSpec,
} from '../../api/option-table.js';
import type {
  Constraints,
  InferenceOptions,
  SearchOptions,
  SpanConstraint,
} from '../../api/parser-options.js';
import { choice, count } from './common.js';
import { addBudgetFlags, amount } from './search.js';

export interface InferenceFlags
  extends Omit<InferenceOptions, 'constraints' | 'loss'>, Constraints {
  /** A file with a line for each sentence. */
  constraints?: string;
}

type Group = NonNullable<OptionSpec['flag']>['group'];

const HEADINGS: Record<Group, string> = {
  trees: 'Which trees:',
  reranking: 'Reranking, with a rerank objective:',
  details: 'More about each tree:',
  search: 'How to search:',
};

const INFERENCE_GROUPS: Group[] = ['trees', 'reranking', 'details'];

function rowsIn(group: Group, table: Record<string, OptionSpec>): [string, OptionSpec][] {
  return Object.entries(table).filter(([, { flag }]) => flag?.group === group);
}

function flagOf(name: string, spec: OptionSpec): Option {
  const { value, negated, help } = spec.flag!;
  const hyphenated = name.replace(/[A-Z]/g, '-$&').toLowerCase();
  const usage = `--${negated ? 'no-' : ''}${hyphenated}${value ? ` <${value}>` : ''}`;
  switch (spec.domain?.type) {
    case 'choice':
      return choice(usage, help, spec.domain.choices);
    case 'integer':
      return count(usage, help, spec);
    case 'number':
      return amount(usage, help, spec);
    case 'integers':
      return new Option(usage, help).argParser(integers);
    default:
      return new Option(usage, help);
  }
}

function addGroup(command: Command, group: Group): void {
  command.optionsGroup(HEADINGS[group]);
  for (const [name, spec] of rowsIn(group, PARSER_OPTIONS)) command.addOption(flagOf(name, spec));
}

function integers(text: string): number[] {
  if (/^-?\d+(,-?\d+)*$/.test(text)) return text.split(',').map(Number);
  throw new InvalidArgumentError('It must be whole numbers with commas between them, as in 1,3.');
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
  for (const group of INFERENCE_GROUPS) addGroup(command, group);
  command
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

export function addSearchFlags(command: Command): void {
  addGroup(command, 'search');
  command.optionsGroup('Budgets for one sentence, in exact and the agenda searches:');
  addBudgetFlags(command, { seconds: '30; none for a lexicalized model', megabytes: 1024 });
}

function picked(flags: object, names: string[]): object {
  return Object.fromEntries(names.map((name) => [name, (flags as Record<string, unknown>)[name]]));
}

export function inferenceOf(flags: InferenceFlags): InferenceOptions {
  const { require, forbid, top } = flags;
  const rows = INFERENCE_GROUPS.flatMap((group) => rowsIn(group, INFERENCE_OPTIONS));
  const constraints =
    (require ?? forbid ?? top) === undefined ? undefined : { require, forbid, top };
  return {
    ...picked(
      flags,
      rows.map(([name]) => name),
    ),
    constraints,
  };
}

export function searchOf(flags: SearchOptions): SearchOptions {
  return picked(flags, Object.keys(SEARCH_OPTIONS));
}
