/**
 * Tsurgeon's script files. A rule is a pattern on one or more lines, a blank line, and an operation
 * a line; a blank line ends it. `%` starts a comment, and `\%` is the sign itself.
 */
import { EspalierError } from '../base/errors.js';
import { pointAt } from '../query/cursor.js';
import { parsePattern, type Pattern } from '../query/parse-pattern.js';
import { expandMacros } from './macros.js';
import type { Rule } from './operation.js';
import { OperationParser, startsOperation } from './parse-operation.js';
import type { Substitution } from './substitution.js';

/** In characters. */
export const MAX_SCRIPT_LENGTH = 1_000_000;
const MAX_OPERATION_LENGTH = 10_000;

export interface ScriptOptions {
  /** What messages call the script. */
  file: string;
  /** Expanded in each pattern. */
  macros?: Substitution[];
  /** Told of what Tsurgeon allows, but is likely a mistake. */
  warn: (line: number, message: string) => void;
}

interface Line {
  /** Counted from 1. */
  number: number;
  /** Without its comment. */
  text: string;
}

export function parseScript(script: string, options: ScriptOptions): Rule[] {
  const { file, warn } = options;
  if (script.length > MAX_SCRIPT_LENGTH) {
    const reason = `a script may have at most ${MAX_SCRIPT_LENGTH} characters`;
    throw new EspalierError('too-large', reason, { file });
  }
  const paragraphs = paragraphsOf(script, options);
  if (paragraphs.length === 0) warn(1, 'the script has no rules, so no tree is changed');
  const rules: Rule[] = [];
  for (let i = 0; i < paragraphs.length; i += 2) {
    const line = paragraphs[i][0].number;
    const pattern = patternOf(paragraphs[i], options);
    if (i + 1 === paragraphs.length) {
      const reason = 'this pattern has no operations; they follow it after a blank line';
      throw new EspalierError('bad-pattern', reason, { file, line });
    }
    const parser = new OperationParser(pattern);
    const operations = paragraphs[i + 1].map(({ number: line, text }, at, lines) => {
      if (text.length > MAX_OPERATION_LENGTH) {
        const reason = `a line of operations may have at most ${MAX_OPERATION_LENGTH} characters`;
        throw new EspalierError('too-large', reason, { file, line });
      }
      try {
        return { line, operation: parser.parse(text, (message) => warn(line, message)) };
      } catch (error) {
        const isLastOfSeveral =
          i + 2 < paragraphs.length && lines.length > 1 && at === lines.length - 1;
        if (
          isLastOfSeveral &&
          !startsOperation(text) &&
          startsOperation(paragraphs[i + 2][0].text)
        ) {
          const reason = 'a blank line must stand between a rule and the next pattern';
          throw new EspalierError('bad-pattern', reason, { file, line });
        }
        throw located(error, text, file, () => line);
      }
    });
    rules.push({ line, pattern, operations });
  }
  return rules;
}

/** The runs of lines between blank ones. A line that has only a comment is neither. */
function paragraphsOf(script: string, { file, warn }: ScriptOptions): Line[][] {
  const paragraphs: Line[][] = [[]];
  for (const [i, written] of script
    .replace(/^\ufeff/, '')
    .split(/\r\n?|\n/)
    .entries()) {
    const [code] = written.split(/(?<!\\)%/, 1);
    const comment = written.slice(code.length);
    if (/^%\S/.test(comment) && /\/\s*#\d+$/.test(code.slice(-20))) {
      const reason = `in a script "%" starts a comment, so write a variable as in #1\\%name`;
      const place = { file, line: i + 1 };
      throw new EspalierError('bad-pattern', `${reason}\n${pointAt(written, code.length)}`, place);
    }
    if (comment.startsWith('%{')) warn(i + 1, '"%{" starts a comment; a variable is \\%{name}');
    if (written.trim() === '') paragraphs.push([]);
    else if (code.trim() !== '') {
      paragraphs.at(-1)!.push({ number: i + 1, text: code.replaceAll('\\%', '%') });
    }
  }
  return paragraphs.filter((lines) => lines.length > 0);
}

/** The lines are joined with nothing between them, so one may end inside a list of labels. */
function patternOf(lines: Line[], { file, macros = [] }: ScriptOptions): Pattern {
  let text = '';
  const starts: number[] = [];
  try {
    for (const line of lines) {
      starts.push(text.length);
      text += expandMacros(line.text, macros);
    }
    return parsePattern(text);
  } catch (error) {
    const comment = lines.find((line) => /^\s*(?:#(?!\s*\d+\s*%)|\/\/)/.test(line.text));
    if (comment) {
      const reason = 'a comment starts with "%"';
      throw new EspalierError('bad-pattern', reason, { file, line: comment.number });
    }
    const operation = lines.find((line) => startsOperation(line.text));
    if (operation) {
      const reason =
        operation === lines[0]
          ? 'this operation has no pattern; a rule is a pattern, a blank line, and operations with no blank line between them'
          : 'a blank line must stand between a pattern and its operations';
      throw new EspalierError('bad-pattern', reason, { file, line: operation.number });
    }
    const lineOf = (index: number): number =>
      lines[starts.findLastIndex((start) => start <= index)].number;
    throw located(error, text, file, lineOf);
  }
}

/** A fault at an offset in `text`, with its line in the script and a caret under it. */
function located(
  error: unknown,
  text: string,
  file: string,
  lineOf: (index: number) => number,
): unknown {
  if (!(error instanceof EspalierError)) return error;
  const { index = 0 } = error.place;
  const reason = `${error.reason}\n${pointAt(text, index)}`;
  return new EspalierError(error.code, reason, { file, line: lineOf(index) });
}
