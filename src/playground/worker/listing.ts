/**
 * What the workbench lists: every tree, a pattern's matches, or the trees that a script changes. Only
 * the number of rows for each tree is kept, and a row is worked out again when it is shown.
 */
import { EspalierError } from '../../base/errors.js';
import { Editor } from '../../edit/editor.js';
import { readableText, spacedWords, type PlacedWord } from '../../formats/stored-record.js';
import { TreeSearch } from '../../query/grep.js';
import { leaves, type Tree } from '../../tree/tree.js';
import { withRoles, type Roles } from '../tree/roles.js';
import type { Entry } from './read-file.js';

export interface Query {
  /** With neither this nor a script, every tree is listed. */
  pattern?: string;
  /** For Tsurgeon. */
  script?: string;
  /** What the trees show, and so what a pattern sees: those of treebanks, and those of the model. */
  roles: Record<'given' | 'parsed', Roles>;
}

/** A match in its sentence. A row of a whole tree has all its words in `right`. */
export interface ListRow {
  /** The name of its document. */
  file: string;
  /** On which its tree starts. */
  line: number;
  /** The text before the match. */
  left: string;
  /** The match's own. */
  match: string;
  /** The text after it. */
  right: string;
}

/** A row's tree. The nodes are its very objects, which a message between threads keeps so. */
export interface OpenedRow extends Pick<Entry, 'isParsed' | 'text'> {
  /** As the switches show it. */
  tree: Tree;
  /** With all its roles, for its dependencies. */
  whole: Tree;
  /** All the matches in it. */
  matches: Tree[];
  /** The row's own match. */
  chosen?: Tree;
  /** What the script makes of it, or null if it leaves nothing. */
  edited?: Tree | null;
}

/** Stops a rule that makes a tree grow, which a half-typed script often has, in a tenth of a second. */
const MAX_EDIT_STEPS = 10_000_000;

function textOf(tree: Tree, text?: string): { text: string; tokens: PlacedWord[] } {
  const words = leaves(tree).map(({ word }) => ({ text: word }));
  return text === undefined
    ? spacedWords(words.map(({ text }) => text))
    : readableText(text, words);
}

export class Listing {
  /** How many rows there are. */
  length = 0;
  /** The entries that have rows, each with the number of its first. */
  readonly hits: { entry: Entry; first: number }[] = [];
  /** By the line of each rule that matched, how often it was applied. */
  readonly applied = new Map<number, number>();
  /** Of the script. */
  private readonly notes: string[] = [];
  /** Present with a pattern. */
  private readonly search?: TreeSearch;
  /** Present with a script. */
  private readonly editor?: Editor;

  /** Refuses a bad pattern or script. */
  constructor(private readonly query: Query) {
    const { pattern, script } = query;
    const onWarning = (message: string): void => void this.notes.push(message);
    if (pattern) this.search = new TreeSearch(pattern);
    else if (script) this.editor = new Editor(script, { maxSteps: MAX_EDIT_STEPS, onWarning });
  }

  get warnings(): string[] {
    return [...this.notes, (this.search ?? this.editor)?.warning ?? []].flat();
  }

  /** Call it for each entry of the corpus in turn. */
  add(entry: Entry): void {
    const rows = this.editor
      ? this.countChanges(entry)
      : this.search
        ? this.matchesIn(entry).length
        : 1;
    if (rows > 0) this.hits.push({ entry, first: this.length });
    this.length += rows;
  }

  rows(start: number, end: number): ListRow[] {
    const rows: ListRow[] = [];
    for (let at = this.hitOf(start); at < this.hits.length && this.hits[at].first < end; at++) {
      const { entry, first } = this.hits[at];
      for (const row of this.rowsOf(entry, Math.max(0, start - first), end - first)) rows.push(row);
    }
    return rows;
  }

  /** The entry's own rows, or some of them. */
  rowsOf(entry: Entry, start = 0, end = Infinity): ListRow[] {
    const tree = this.shown(entry);
    const { text, tokens } = textOf(tree, entry.text);
    const spans = this.search?.find(tree, 0).map(({ span }) => span) ?? [[0, 0]];
    return spans.slice(start, end).map(([first, after]) => {
      const from = tokens.at(first)?.start ?? text.length;
      const to = first < after ? tokens[after - 1].end : from;
      const [left, match, right] = [text.slice(0, from), text.slice(from, to), text.slice(to)].map(
        (part) => part.replace(/[ \t-\r]+/g, ' '),
      );
      return { file: entry.document.name, line: entry.line, left, match, right };
    });
  }

  open(row: number): OpenedRow {
    const { entry, first } = this.hits[this.hitOf(row)];
    const { tree: whole, isParsed, text } = entry;
    const tree = this.shown(entry);
    const matches = this.search?.find(tree, 0).map(({ node }) => node) ?? [];
    const edited = this.editor?.edit(tree).tree;
    const chosen = matches.at(row - first);
    return { text, isParsed, tree, whole, matches, chosen, edited };
  }

  /** The entry's tree after the script, if there is one. */
  edited(entry: Entry): Tree | null {
    const tree = this.shown(entry);
    return this.editor ? this.editor.edit(tree).tree : tree;
  }

  private shown({ tree, isParsed }: Entry): Tree {
    return withRoles(tree, this.query.roles[isParsed ? 'parsed' : 'given']);
  }

  private matchesIn(entry: Entry): unknown[] {
    try {
      return this.search!.find(this.shown(entry), 0);
    } catch (error) {
      throw error instanceof EspalierError
        ? error.at({ file: entry.document.name, line: entry.line })
        : error;
    }
  }

  private countChanges(entry: Entry): number {
    const name = `the tree on line ${entry.line} of ${entry.document.name}`;
    const { applied } = this.editor!.edit(this.shown(entry), name);
    for (const { line, times } of applied)
      this.applied.set(line, (this.applied.get(line) ?? 0) + times);
    return Number(applied.length > 0);
  }

  /** The place in `hits` of the entry that has this row. */
  private hitOf(row: number): number {
    let low = 0;
    for (let high = this.hits.length; high - low > 1;) {
      const middle = (low + high) >>> 1;
      if (this.hits[middle].first <= row) low = middle;
      else high = middle;
    }
    return low;
  }
}
