/**
 * Whether a file's arcs have one label or two. OpenFst has to be told. A line of four fields fits
 * both forms: `0 1 b 2` writes 2, or accepts b at cost 2.
 */
import { fieldsByLine, isComment, isWeight } from './fields.js';

/** The lines that fit only one of the two forms. */
interface Evidence {
  count: number;
  /** The number of the first; 0 if there is none. */
  firstLine: number;
}

export interface ArcForms {
  /** Arcs of three fields. */
  acceptor: Evidence;
  /** Arcs of five fields, or of four that do not end in a weight. */
  transducer: Evidence;
  /** Arcs of four fields that end in a weight. */
  either: Evidence;
  /** Whether some arc has five fields, which no mistyped weight explains. */
  hasFiveFields: boolean;
}

export function countArcForms(text: string): ArcForms {
  const [acceptor, transducer, either] = [0, 1, 2].map(() => ({ count: 0, firstLine: 0 }));
  let hasFiveFields = false;
  for (const [fields, line] of fieldsByLine(text)) {
    if (isComment(fields) || fields.length < 3 || fields.length > 5) continue;
    hasFiveFields ||= fields.length === 5;
    const form =
      fields.length === 3
        ? acceptor
        : fields.length === 4 && isWeight(fields[3])
          ? either
          : transducer;
    if (form.count++ === 0) form.firstLine = line;
  }
  return { acceptor, transducer, either, hasFiveFields };
}

/** The majority decides, so that an error names the odd line. A tie is a transducer, as in OpenFst. */
export function isAcceptor({ acceptor, transducer }: ArcForms): boolean {
  return acceptor.count > transducer.count;
}

/** Whether the file is a transducer beyond doubt, and not an acceptor with a mistyped weight. */
export function isClearlyTransducer({
  acceptor,
  transducer,
  either,
  hasFiveFields,
}: ArcForms): boolean {
  return acceptor.count === 0 && (hasFiveFields || transducer.count > either.count);
}
