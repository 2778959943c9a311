/** What the commands that search on the agenda have in common. */
import { InvalidArgumentError, Option, type Command } from 'commander';
import type { Validator } from '../../base/check-options.js';
import { BUDGET_RULES } from '../../search/budget.js';

/** A number that may have a fraction, held to the library's own rule for it. */
export function amount(flags: string, description: string, rule: Validator): Option {
  return new Option(flags, description).argParser((text) => {
    if (text.trim() !== '' && rule.accepts(Number(text))) return Number(text);
    throw new InvalidArgumentError(`It must be ${rule.expected}.`);
  });
}

export function addBudgetFlags(
  command: Command,
  defaults: { seconds: string; megabytes: number; items?: string },
): void {
  const { maxSeconds, maxMegabytes, maxItems } = BUDGET_RULES;
  const items = defaults.items ? ` (default: ${defaults.items})` : '';
  command
    .addOption(
      amount('--max-seconds <n>', `the budget of time (default: ${defaults.seconds})`, maxSeconds),
    )
    .addOption(
      amount(
        '--max-megabytes <n>',
        `the budget of memory (default: ${defaults.megabytes})`,
        maxMegabytes,
      ),
    )
    .addOption(
      amount('--max-items <n>', `the most states that one search may store${items}`, maxItems),
    );
}
