/** The flags of `parse` that say how to search. */
import { InvalidArgumentError, Option, type Command } from 'commander';
import { PARSER_CHOICES, PARSER_RULES, type SearchOptions } from '../../api/parser-options.js';
import { choice } from './common.js';
import { addBudgetFlags, amount } from './search.js';

function levels(text: string): number[] {
  if (/^-?\d+(,-?\d+)*$/.test(text)) return text.split(',').map(Number);
  throw new InvalidArgumentError('It must be whole numbers with commas between them, as in 1,3.');
}

export function addSearchFlags(command: Command): void {
  const { search, preset, heuristic, part } = PARSER_CHOICES;
  command
    .optionsGroup('How to search:')
    .addOption(
      choice('--search <name>', 'by default ctf, or astar for a lexicalized model', search),
    )
    .addOption(choice('--preset <name>', 'ctf: speed against accuracy (default: balanced)', preset))
    .option('--no-guide', "use the grammar alone, without the model's tagger and span classifier")
    .addOption(
      new Option('--levels <list>', 'agenda searches: the coarse grammars, as in 1,3').argParser(
        levels,
      ),
    )
    .option('--project-tags', 'agenda searches: make the tags coarse too, as the papers do')
    .addOption(
      amount(
        '--threshold <nats>',
        'agenda-ctf, or a learned heuristic: the beam',
        PARSER_RULES.threshold,
      ),
    )
    .addOption(choice('--heuristic <name>', 'a lexicalized model: the heuristic of A*', heuristic))
    .addOption(choice('--part <name>', 'a factored model: parse with one part alone', part))
    .optionsGroup('Budgets for one sentence, in exact and the agenda searches:');
  addBudgetFlags(command, { seconds: '30; none for a lexicalized model', megabytes: 1024 });
}

export function searchOf(flags: SearchOptions): SearchOptions {
  const { search, preset, guide, levels, projectTags, threshold, heuristic, part } = flags;
  const { maxItems, maxSeconds, maxMegabytes } = flags;
  return {
    ...{ search, preset, guide, levels, projectTags, threshold, heuristic, part },
    ...{ maxItems, maxSeconds, maxMegabytes },
  };
}
