/** The one error that bad input raises, anywhere in the library. */

export type ErrorCode =
  | 'bad-treebank'
  | 'bad-token'
  | 'bad-option'
  | 'bad-file'
  | 'unknown-tag'
  | 'different-words'
  | 'too-large'
  | 'foreign-model'
  | 'truncated-model'
  | 'damaged-model'
  | 'newer-model'
  | 'bad-constraint'
  | 'bad-pattern'
  | 'bad-problem'
  | 'negative-cost'
  | 'negative-cycle'
  | 'not-a-relaxation'
  | 'over-budget'
  | 'aborted'
  | 'infeasible'
  | 'unbounded'
  | 'out-of-time'
  | 'cluster';

/** Where the fault is. Lines and columns count from 1, a token's index from 0. */
export interface Place {
  file?: string;
  line?: number;
  column?: number;
  index?: number;
}

/** Its message is a sentence for the user: `file:line:column: reason`. */
export class EspalierError extends Error {
  override readonly name = 'EspalierError';

  constructor(
    readonly code: ErrorCode,
    readonly reason: string,
    readonly place: Place = {},
  ) {
    const where = [place.file ?? (place.line && 'input'), place.line, place.column].filter(Boolean);
    super(where.length > 0 ? `${where.join(':')}: ${reason}` : reason);
  }

  /** The same fault, with more known about its place. */
  at(place: Place): EspalierError {
    return new EspalierError(this.code, this.reason, { ...this.place, ...place });
  }
}
