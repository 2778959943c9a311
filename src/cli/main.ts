#!/usr/bin/env node
/**
 * The `espalier` command: picks the subcommand, and turns every failure into a sentence and an
 * exit status (1 for bad input, 2 for wrong usage).
 */
import { createRequire } from 'node:module';
import { Command, CommanderError } from 'commander';
import { EspalierError } from '../base/errors.js';
import { writeError } from '../node/io/write-file.js';

/** In the order of `--help`. Each is a file in commands/ that exports `register`. */
const COMMANDS = {
  'Parsing:': ['parse', 'playground', 'serve', 'cluster', 'berkeley'],
  'Models:': ['train', 'inspect', 'convert-model'],
  'Trees:': ['eval', 'convert', 'grep', 'draw'],
  'Other searches:': ['bitext', 'align', 'fst'],
};

interface CommandFile {
  register: (program: Command) => void;
}

async function main(): Promise<void> {
  const manifest = createRequire(import.meta.url)('../../package.json') as Record<string, string>;
  const program = new Command('espalier')
    .description(manifest.description)
    .version(manifest.version)
    .showHelpAfterError('Add --help to see the usage.')
    .exitOverride();
  const named = Object.values(COMMANDS)
    .flat()
    .find((name) => name === process.argv[2]);
  for (const [group, names] of Object.entries(COMMANDS)) {
    program.commandsGroup(group);
    // Only the one that is named is loaded, which keeps the start short.
    for (const name of names.filter((name) => name === (named ?? name))) {
      ((await import(`./commands/${name}.js`)) as CommandFile).register(program);
    }
  }
  await program.parseAsync();
}

/** Tells the user, unless Commander already has, and returns the exit status. */
function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  if (error instanceof EspalierError) {
    console.error(error.message);
    return error.code === 'bad-option' ? 2 : 1;
  }
  const cause = error instanceof Error ? error.message : String(error);
  console.error(`espalier failed unexpectedly: ${cause} (set ESPALIER_DEBUG=1 for details)`);
  if (process.env.ESPALIER_DEBUG) console.error(error);
  return 1;
}

process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  // A reader that has seen enough, such as `head`, is no failure.
  process.exit(error.code === 'EPIPE' ? undefined : report(writeError(error, 'standard output')));
});
// Messages that nobody reads any more must not stop a long run.
process.stderr.on('error', () => undefined);
process.on('uncaughtException', (error) => process.exit(report(error)));

await main().catch((error: unknown) => (process.exitCode = report(error)));
