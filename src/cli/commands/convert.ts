/** `espalier convert`: treebanks in, cleaned trees out. */

import { once } from 'node:events';
import { Option, type Command } from 'commander';

interface ConvertFlags {
  output: 'brackets' | 'pretty' | 'tokens' | 'tagged' | 'json' | 'conllu';
  headRules?: string;
  raw?: boolean;
  keepFunctionTags?: boolean;
  skipBad?: boolean;
  encoding?: string;
}

export function register(program: Command): void {
  program
    .command('convert')
    .description('read treebanks and write their trees cleaned, one a line, under ROOT')
    .argument(
      '[files...]',
      'Penn bracket files or folders, plain or gzip (default: standard input)',
    )
    .addOption(
      new Option('--output <format>', 'what to write for each tree')
        .choices(['brackets', 'pretty', 'tokens', 'tagged', 'json', 'conllu'])
        .default('brackets'),
    )
    .option('--head-rules <file>', 'the head rules for conllu (default: English)')
    .option('--keep-function-tags', 'leave labels such as NP-SBJ-1 whole')
    .option('--raw', 'do not clean the trees')
    .option('--skip-bad', 'pass over malformed trees, with a warning for each')
    .option('--encoding <name>', 'the encoding of the files (default: detected)')
    .action(convert);
}

async function convert(files: string[], flags: ConvertFlags): Promise<void> {
  const { output, headRules, ...options } = flags;
  const [{ streamTreebank }, { toBrackets, toPretty }, { leaves }] = await Promise.all([
    import('../../node/treebank.js'),
    import('../../formats/write-brackets.js'),
    import('../../tree/tree.js'),
  ]);
  const [{ loadHeadRules }, { treeToConllu }, { HeadFinder, warnOfMissingRules }] =
    await Promise.all([
      import('../../node/head-rules.js'),
      import('../../formats/write-conllu.js'),
      import('../../tree/heads.js'),
    ]);
  const finder = new HeadFinder(await loadHeadRules(headRules));
  const writers: Record<ConvertFlags['output'], typeof toBrackets> = {
    brackets: toBrackets,
    pretty: (tree) => toPretty(tree) + '\n',
    tokens: (tree) =>
      leaves(tree)
        .map(({ word }) => word)
        .join(' '),
    tagged: (tree) =>
      leaves(tree)
        .map(({ word, label }) => (label ? `${word}/${label}` : word))
        .join(' '),
    json: (tree) => JSON.stringify({ brackets: toBrackets(tree), tree }),
    conllu: (tree) => treeToConllu(tree, finder.dependencies(tree)),
  };
  const onWarning = (message: string): void => console.error(message);

  const sources = files.length > 0 ? files : ['-'];
  for await (const trees of streamTreebank(sources, { ...options, onWarning })) {
    const text = trees.map(({ tree }) => writers[output](tree) + '\n').join('');
    if (!process.stdout.write(text)) await once(process.stdout, 'drain');
  }
  warnOfMissingRules(finder, { onWarning });
}
