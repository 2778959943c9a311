/**
 * Tells the form of an input from its first lines, for warnings only. Each test is anchored at the
 * start of the text, so that prose which merely mentions a tag or a tree is still prose.
 */

export type InputForm =
  | 'prose'
  | 'html'
  | 'brackets'
  | 'square-brackets'
  | 'treebank'
  | 'conllu'
  | 'jsonl'
  | 'json'
  | 'tagged'
  | 'underscore-tags'
  | 'column-tags';

/** No more of the input than this many characters is looked at. */
export const HEAD_LENGTH = 4096;

/** Those of the Penn Treebank and of Universal Dependencies. */
const TAGS = new Set(
  `CC CD DT EX FW IN JJ JJR JJS LS MD NN NNS NNP NNPS PDT POS PRP PRP$ RB RBR RBS RP SYM TO UH VB VBD
  VBG VBN VBP VBZ WDT WP WP$ WRB HYPH -LRB- -RRB- . , : '' \`\` $ #
  ADJ ADP ADV AUX CCONJ DET INTJ NOUN NUM PART PRON PROPN PUNCT SCONJ VERB X`.split(/\s+/),
);

const LABEL = String.raw`[A-Z][A-Z\d$=+^|.'-]*`;
const HTML_TAGS =
  'html|head|body|meta|title|p|div|span|h[1-6]|[ou]l|li|table|a|b|i|em|strong|img|br|article|section|main|header|nav|blockquote|pre|script|style';

/** The first that matches holds. */
const OPENINGS: [InputForm, RegExp][] = [
  ['conllu', /^(?:#.*\r?\n)*\d+(?:-\d+)?(?:\t[^\t\n]*){7}/],
  ['treebank', /^(?:%%.*\r?\n)*#(?:BOS|BOT|FORMAT)\s|^(?:<\?xml[^>]*>\s*)?<corpus[\s>]/],
  [
    'html',
    new RegExp(
      String.raw`^(?:<[?!][^>]*>\s*)*<(?:!doctype html|${HTML_TAGS})(?:\s[^<>]*)?/?>`,
      'i',
    ),
  ],
  ['jsonl', /^\{[ \t]*"[^"\n]*"[ \t]*:/],
  ['json', /^(?:\[\s*)?\{\s*"[^"\n]*"\s*:/],
  [
    'brackets',
    new RegExp(String.raw`^\(\s*(?:${LABEL}\s*)?\(${LABEL}\s|^\([^()\s]*\s*(?:\([^()\s]+\s+){2}`),
  ],
  ['square-brackets', new RegExp(String.raw`^\[\.?${LABEL}\s(?:[^[\]]*\s)?\[\.?${LABEL}\s`)],
];

/** Nothing if the lines fit no form. `isAll` says that the input ends with them. */
export function recognizeInput(firstLines: string, isAll: boolean): InputForm | undefined {
  const head = firstLines.slice(0, HEAD_LENGTH).trimStart();
  const [form] = OPENINGS.find(([, opening]) => opening.test(head)) ?? [];
  if (form) return form;
  const lines = head.split(/[\r\n]+/, 5).filter((line) => line.trim() !== '');
  if (lines.length === 0) return undefined;
  const fields = lines[0].trim().split(/\s+/);
  if (isTagged(fields, '/')) return 'tagged';
  if (isTagged(fields, '_')) return 'underscore-tags';
  // One line such as "Gary IN" tells too little, unless a tab divides it and nothing follows.
  const isEnough = lines.length > 1 || (isAll && head.includes('\t'));
  const rows = lines.slice(0, 3);
  if (isEnough && rows.every(isWordAndTag) && rows.some((row) => /\s[A-Z]/.test(row)))
    return 'column-tags';
  const isProse = /^["'“‘]?\p{L}/u.test(head) && fields.length > 1 && !isWordAndTag(lines[0]);
  return isProse ? 'prose' : undefined;
}

function isTagged(fields: string[], mark: string): boolean {
  const tagged = fields.filter((field) => {
    const at = field.lastIndexOf(mark);
    return at > 0 && TAGS.has(field.slice(at + 1));
  });
  return tagged.length >= 2 && tagged.length > 0.6 * fields.length;
}

function isWordAndTag(line: string): boolean {
  const fields = line.trim().split(/\s+/);
  return fields.length <= (line.includes('\t') ? 4 : 2) && TAGS.has(fields[1]);
}

/** Passes each chunk on at once, and tells `onForm` the form as soon as whole lines show it. */
export async function* watchFirstLines(
  chunks: AsyncIterable<string> | Iterable<string>,
  onForm: (form: InputForm) => void,
): AsyncIterable<string> {
  let head = '';
  let isSettled = false;
  const look = (lines: string, isAll: boolean): boolean => {
    const form = recognizeInput(lines, isAll);
    if (form) onForm(form);
    return form !== undefined;
  };
  for await (const chunk of chunks) {
    if (!isSettled) {
      head += chunk.slice(0, HEAD_LENGTH);
      const isFull = head.length >= HEAD_LENGTH;
      isSettled = look(isFull ? head : head.slice(0, head.lastIndexOf('\n') + 1), false) || isFull;
    }
    yield chunk;
  }
  if (!isSettled) look(head, true);
}
