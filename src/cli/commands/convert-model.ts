/** `espalier convert-model`: between model files and the Berkeley Parser's grammars. */
import type { Command } from 'commander';
import { isBerkeleyFile } from '../../api/model.js';
import { EspalierError } from '../../base/errors.js';
import type { BerkeleyText } from '../../berkeley/text/models.js';
import { loadModel, readBytes, saveModel, textFormPrefix } from '../../node/model/model-files.js';
import { withClaim } from '../../node/io/write-file.js';
import { protectInputs } from '../flags/common.js';
import { warningPrinter } from '../messages.js';

const onWarning = warningPrinter();

export function register(program: Command): void {
  program
    .command('convert-model')
    .description("write a model as a model file, or in the Berkeley Parser's text form")
    .argument('<model>', 'a model file, a .gr, or a .grammar with its .lexicon and .splits')
    .requiredOption('-o, --out-file <file>', 'a model file; or NAME.grammar, for the text form')
    .action((source: string, { outFile }: { outFile: string }) => convert(source, outFile));
}

async function convert(source: string, target: string): Promise<void> {
  if (target.endsWith('.gr')) {
    const reason =
      'a .gr cannot be written; give another name for a model file, or end it in .grammar';
    throw new EspalierError('bad-option', reason, { file: target });
  }
  const { textFiles } = await import('../../berkeley/node/files.js');
  const [from, to] = [source, target].map(textFormPrefix);
  const inputs = from === undefined ? [source] : textFiles(from);
  const outputs = to === undefined ? [target] : textFiles(to);
  for (const file of outputs) protectInputs(file, inputs);
  await withClaim(outputs, async () =>
    to === undefined
      ? saveModel(await loadModel(source, { onWarning }), target)
      : convertToText(source, to),
  );
}

async function convertToText(source: string, prefix: string): Promise<void> {
  const { saveBerkeleyText } = await import('../../berkeley/node/files.js');
  const { grammarFileToText, toBerkeleyText } = await import('../../berkeley/text/models.js');
  const { bytes } = await readBytes(source);
  const isGrammar = textFormPrefix(source) === undefined && isBerkeleyFile(bytes);
  const model = isGrammar ? undefined : await loadModel(source, { onWarning });
  let text: BerkeleyText;
  try {
    text = model
      ? toBerkeleyText(model, { onWarning: (message) => onWarning(`${source}: ${message}`) })
      : await grammarFileToText(bytes);
  } catch (error) {
    throw error instanceof EspalierError ? error.at({ file: source }) : error;
  }
  await saveBerkeleyText(text, prefix);
}
