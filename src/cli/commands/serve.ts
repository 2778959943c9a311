/** `espalier serve`: the parser as JSON over HTTP. */
import { availableParallelism } from 'node:os';
import { Option, type Command } from 'commander';
import { THREADS, wholeNumber } from '../../base/check-options.js';
import type { SearchOptions } from '../../api/parser-options.js';
import { loadHeadRules } from '../../node/treebank/head-rules.js';
import { readModelFile } from '../../node/model/model-files.js';
import type { ServerOptions } from '../../node/server/server.js';
import { BUDGET_RULES } from '../../search/budget.js';
import { count, languageFlag } from '../flags/common.js';
import { addSearchFlags, searchOf } from '../flags/parser-options.js';
import { amount } from '../flags/search.js';
import { say } from '../messages.js';

/** Each field is the flag of that name, which `--help` describes. */
interface ServeFlags extends SearchOptions, Omit<ServerOptions, 'version' | 'onWarning'> {
  model?: string;
  headRules?: string;
  language?: string;
}

export function register(program: Command): void {
  const append = (origin: string, origins: string[]): string[] => [...origins, origin];
  const command = program
    .command('serve')
    .description('parse and search for other programs: JSON over HTTP, described at /openapi.json')
    .option('-m, --model <file>', 'the model (default: the bundled English one for the preset)')
    .option('--host <address>', 'any but a loopback address needs a token', '127.0.0.1')
    .addOption(
      count('--port <n>', '0 takes any that is free', wholeNumber(0, 65_535)).default(8420),
    )
    .addOption(
      new Option('--token <token>', 'the bearer token that callers must send').env(
        'ESPALIER_TOKEN',
      ),
    )
    .addOption(
      new Option('--allow-origin <origin>', 'a web page that may call; may be repeated')
        .argParser(append)
        .default([], 'none'),
    )
    .addOption(
      count('--threads <n>', 'threads to parse on', THREADS).default(
        availableParallelism(),
        'every core',
      ),
    )
    .addOption(languageFlag())
    .option('--head-rules <file>', 'for heads, and for <# in patterns (default: English ones)')
    .optionsGroup('Limits:')
    .addOption(
      count('--max-body <bytes>', 'a larger body gets 413', wholeNumber(1, 100_000_000)).default(
        1_000_000,
      ),
    )
    .addOption(
      count(
        '--max-queue <n>',
        'requests that may wait; more get 429',
        wholeNumber(0, 5000),
      ).default(64),
    )
    .addOption(
      amount(
        '--timeout <seconds>',
        'a longer wait, or parse, gets 503',
        BUDGET_RULES.maxSeconds,
      ).default(30),
    )
    .action((flags: ServeFlags) => serve(flags, program.version()!));
  addSearchFlags(command);
}

async function serve(flags: ServeFlags, version: string): Promise<void> {
  // `espalier --help` loads every command's file, and need not wait for the HTTP packages.
  const { startServer } = await import('../../node/server/server.js');
  const options = {
    ...searchOf(flags),
    language: flags.language,
    headRules: await loadHeadRules(flags.headRules),
  };
  const setup = {
    model: await readModelFile(flags.model, { onWarning: say, preset: flags.preset }),
    options,
  };
  const server = await startServer(setup, { ...flags, version, onWarning: say });

  const signals = ['SIGTERM', 'SIGINT'] as const;
  await new Promise<void>((resolve) => {
    // A second signal meets no listener, and so ends the process at once.
    const stop = (): void => {
      for (const signal of signals) process.off(signal, stop);
      resolve();
    };
    for (const signal of signals) process.on(signal, stop);
    say(`Listening on ${server.url}`);
  });
  const closed = server.close();
  say('Stopping, once the requests in hand are answered.');
  await closed;
}
