/** Text to cleaned trees: what is done with the bad trees and the empty ones is decided here. */

import { EspalierError } from '../errors.js';
import { cleanTree } from '../tree/clean.js';
import type { Tree } from '../tree/tree.js';
import { BracketReader, type LocatedTree } from './bracket-reader.js';

export interface ReadOptions {
  /** Return the trees as written, without cleaning. */
  raw?: boolean;
  /** Leave `NP-SBJ-1` as it is, instead of cutting it to `NP`. */
  keepFunctionTags?: boolean;
  /** Pass over a malformed tree with a warning, instead of throwing. */
  skipBad?: boolean;
  /** Told of each malformed tree that is skipped, and of how many trees had no words. */
  onWarning?: (message: string) => void;
}

/** A tree, with the place where it starts. */
export interface TreebankTree extends LocatedTree {
  /** What messages call the file; none for a text in memory. */
  file?: string;
}

/** The trees in a text of Penn brackets, cleaned unless `raw` is set. */
export function readTrees(text: string, options: ReadOptions = {}): Tree[] {
  const reader = new TreeReader(options);
  return [...reader.push(text), ...reader.end()].map(({ tree }) => tree);
}

/** `readTrees` for text that arrives in chunks. Trees before a fault come before its error. */
export class TreeReader {
  private readonly brackets: BracketReader;
  private emptyTrees = 0;
  private firstEmptyLine = 0;

  constructor(
    private readonly options: ReadOptions,
    private readonly file?: string,
  ) {
    this.brackets = new BracketReader(file);
  }

  *push(chunk: string): Generator<TreebankTree> {
    yield* this.accept(this.brackets.push(chunk));
  }

  *end(): Generator<TreebankTree> {
    yield* this.accept(this.brackets.end());
    if (this.emptyTrees === 0) return;
    const count = this.emptyTrees === 1 ? '1 tree' : `${this.emptyTrees} trees`;
    this.options.onWarning?.(
      `${this.file ?? 'input'}: left out ${count} with no words, only empty elements or ` +
        `metadata (the first on line ${this.firstEmptyLine})`,
    );
  }

  private *accept(found: (LocatedTree | EspalierError)[]): Generator<TreebankTree> {
    const { raw, keepFunctionTags, skipBad, onWarning } = this.options;
    for (const item of found) {
      if (item instanceof EspalierError) {
        if (!skipBad) throw item;
        onWarning?.(`${item.message}; skipped`);
        continue;
      }
      const tree = raw ? item.tree : cleanTree(item.tree, { keepFunctionTags });
      if (tree) yield { ...item, tree, file: this.file };
      else if (this.emptyTrees++ === 0) this.firstEmptyLine = item.line;
    }
  }
}
