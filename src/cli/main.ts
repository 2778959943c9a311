#!/usr/bin/env node
/**
 * The `espalier` command: picks the subcommand, and turns every failure into a sentence and an
 * exit status (1 for bad input, 2 for wrong usage).
 */
import { createRequire } from 'node:module';
import { inspect } from 'node:util';
import { Command, CommanderError } from 'commander';
import { EspalierError } from '../base/errors.js';
import { writeError } from '../node/io/file-error.js';
import { addExamples } from './examples.js';
import { withUsageHint } from './hints/usage.js';
import { say, spellControls } from './messages.js';

interface CommandFile {
  /** Adds the command to the program. */
  register: (program: Command) => void;
}

/** By heading, in the order of `--help`. */
const COMMANDS: Record<string, Record<string, () => Promise<CommandFile>>> = {
  'Parsing:': {
    parse: () => import('./commands/parse/command.js'),
    playground: () => import('./commands/playground.js'),
    serve: () => import('./commands/serve.js'),
    cluster: () => import('./commands/cluster/command.js'),
    berkeley: () => import('./commands/berkeley.js'),
  },
  'Models:': {
    train: () => import('./commands/train.js'),
    inspect: () => import('./commands/inspect.js'),
    'convert-model': () => import('./commands/convert-model.js'),
  },
  'Trees:': {
    eval: () => import('./commands/eval.js'),
    convert: () => import('./commands/convert.js'),
    grep: () => import('./commands/grep/command.js'),
    count: () => import('./commands/count/command.js'),
    edit: () => import('./commands/edit.js'),
    draw: () => import('./commands/draw/command.js'),
  },
  'Other searches:': {
    bitext: () => import('./commands/bitext.js'),
    align: () => import('./commands/align.js'),
    fst: () => import('./commands/fst/command.js'),
  },
};

async function main(): Promise<void> {
  const manifest = createRequire(import.meta.url)('../../package.json') as Record<string, string>;
  const program = new Command('espalier')
    .description(manifest.description)
    .version(manifest.version)
    .showHelpAfterError('Add --help to see the usage.')
    .configureOutput({
      writeErr: (text) => process.stderr.write(spellControls(text)),
      outputError: (text, write) => write(withUsageHint(process.argv[2], text)),
    })
    .exitOverride();
  const named = Object.values(COMMANDS)
    .flatMap((commands) => Object.keys(commands))
    .find((name) => name === process.argv[2]);
  for (const [heading, commands] of Object.entries(COMMANDS)) {
    program.commandsGroup(heading);
    for (const [name, load] of Object.entries(commands)) {
      // Only the one that is named is loaded, which keeps the start short.
      if (name === (named ?? name)) (await load()).register(program);
    }
  }
  addExamples(program);
  await program.parseAsync();
}

/** Tells the user, unless Commander already has, and returns the exit status. */
function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  if (error instanceof EspalierError) {
    say(error.message);
    return error.code === 'bad-option' ? 2 : 1;
  }
  const cause = error instanceof Error ? error.message : String(error);
  say(`espalier failed unexpectedly: ${cause} (set ESPALIER_DEBUG=1 for details)`);
  if (process.env.ESPALIER_DEBUG) say(inspect(error));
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
