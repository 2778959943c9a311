/**
 * Writes the API reference as Markdown, from API Extractor's model of an entry point. An interface
 * is a table of its fields, and takes in those of any base that the entry point does not export.
 */
import { ApiPackage } from '@microsoft/api-extractor-model';

const GROUPS = {
  Functions: ['Function'],
  Classes: ['Class'],
  Types: ['Interface', 'TypeAlias', 'Enum'],
  Constants: ['Variable'],
};

/** @type {(file: string) => object[]} The declarations in a model, exported or only mentioned. */
export const declarationsIn = (file) => [
  ...ApiPackage.loadFromJsonFile(file).entryPoints[0].members,
];

/** @type {(item?: object) => string[]} Its doc comment on one line, cut before each parameter. */
function partsOf(item) {
  const text = item?.tsdocComment?.emitAsTsdoc() ?? '';
  return text
    .replace(/^\/\*\*|^ \*\/?/gm, '')
    .replace(/\s+/g, ' ')
    .split('@param ');
}

/** @type {(item: object) => string} A parameter property's comment is its constructor's to give. */
function commentOf(item) {
  const constructor = item.parent.members.find(({ kind }) => kind === 'Constructor');
  const prefix = `${item.displayName} - `;
  const asParameter = partsOf(constructor).find((part) => part.startsWith(prefix));
  return (asParameter?.slice(prefix.length) ?? partsOf(item)[0]).trim();
}

/** @type {(text: string, declarations: object[]) => string} Spells out `(typeof LIST)[number]`. */
function withChoices(text, declarations) {
  return text.replace(/\(typeof (\w+)(?:\.(\w+))?\)\[number\]/g, (whole, name, field) => {
    const constant = declarations.find(({ displayName }) => displayName === name);
    const list = new RegExp(`${field ?? name}: readonly \\[(.*?)\\]`).exec(constant?.excerpt.text);
    return list ? list[1].replaceAll('"', "'").replaceAll(', ', ' | ') : whole;
  });
}

/** @type {(item: object, declarations: object[]) => string} Its declaration on one line. */
function signatureOf(item, declarations) {
  return withChoices(item.excerpt.text, declarations)
    .replace(/\/\*\*.*?\*\//gs, '')
    .replace(/^(export )?(declare )?|;\s*$/g, '')
    .replace(/\s+/g, ' ')
    .replaceAll('; }', ' }')
    .trim();
}

/** @type {(tokens: object[], declarations: object[]) => object[]} The declarations that they name. */
function namedBy(tokens, declarations) {
  const references = tokens.map((token) => token.canonicalReference?.toString());
  return declarations.filter((item) => references.includes(item.canonicalReference.toString()));
}

/** @type {(item: object, declarations: object[]) => { members: object[], bases: string[] }} */
function flatten(item, declarations) {
  const [members, bases] = [[...item.members], []];
  for (const { excerpt } of item.extendsTypes ?? []) {
    const [base] = namedBy(excerpt.spannedTokens.slice(0, 1), declarations);
    if (base?.kind === 'Interface' && !base.isExported) {
      const inherited = flatten(base, declarations);
      members.push(...inherited.members);
      bases.push(...inherited.bases);
    } else {
      bases.push(excerpt.text.trim());
    }
  }
  return { members, bases };
}

/** @type {(item: object, declarations: object[], note: string) => string} */
function sectionOf(item, declarations, note) {
  const { members, bases } = flatten(item, declarations);
  let signature = signatureOf(item, declarations);
  if (item.kind === 'Interface') {
    signature = signature.replace(/ extends [^<>]*(<[^<>]*>[^<>]*)*$/, '');
    if (bases.length > 0) signature += ` extends ${bases.join(', ')}`;
  }
  const cell = (text) => text.replaceAll('|', '\\|');
  const rows = members.map(
    (member) => `| \`${cell(signatureOf(member, declarations))}\` | ${cell(commentOf(member))} |`,
  );
  return [
    item.overloadIndex > 1 ? '' : `### ${item.displayName}`,
    signature === `interface ${item.displayName}` ? '' : `\`${signature}\``,
    `${commentOf(item)} ${note}`.trim(),
    rows.length > 0 ? ['| Member | Meaning |', '|---|---|', ...rows].join('\n') : '',
  ]
    .filter(Boolean)
    .join('\n\n');
}

/** @type {(declarations: object[]) => object[]} The exports, and the types that they lead to. */
function reachable(declarations) {
  const found = new Set(declarations.filter(({ isExported }) => isExported));
  for (const item of found) {
    const parts = item.kind === 'Interface' ? [] : [item];
    const tokens = [...parts, ...flatten(item, declarations).members].flatMap(
      ({ excerptTokens }) => excerptTokens,
    );
    for (const type of namedBy(tokens, declarations)) if (type.kind !== 'Variable') found.add(type);
  }
  return [...found].sort((a, b) => a.displayName.localeCompare(b.displayName, 'en'));
}

/** @type {(declarations: object[]) => string[]} What a page would show with no comment. */
export function uncommented(declarations) {
  return reachable(declarations)
    .flatMap((item) => [item, ...flatten(item, declarations).members])
    .filter((item) => commentOf(item) === '')
    .map((item) => {
      const file = (item.fileUrlPath ?? item.parent.fileUrlPath).replace(
        /^dist(.*)\.d\.ts$/,
        'src$1.ts',
      );
      return `${file}: ${item.getScopedNameWithinPackage()}`;
    });
}

/**
 * `browser` is the entry point as a browser gets it, and `main` the package's main entry point,
 * whose declarations are not repeated on the other pages.
 * @type {(name: string, entries: { declarations: object[], browser: object[], main?: object[] }) => string}
 */
export function referencePage(name, { declarations, browser, main = [] }) {
  const isSame = (a) => (b) => a.displayName === b.displayName && a.excerpt.text === b.excerpt.text;
  const onMainPage = reachable(main);
  const items = reachable(declarations).filter((item) => !onMainPage.some(isSame(item)));
  const noteOn = (item) => {
    if (!item.isExported) return '*Not exported by name.*';
    return browser.some((other) => other.displayName === item.displayName) ? '' : '*Node only.*';
  };
  const groups = Object.entries(GROUPS).flatMap(([heading, kinds]) => {
    const sections = items
      .filter(({ kind }) => kinds.includes(kind))
      .map((item) => sectionOf(item, declarations, noteOn(item)));
    return sections.length > 0 ? [`## ${heading}`, ...sections] : [];
  });
  const shared =
    main.length > 0
      ? ' `EspalierError` and the shared types are in [`espalier`](espalier.md).'
      : '';
  const head = [
    '<!-- Generated from the doc comments in src/ by `npm run api -- --write`. -->',
    `# \`${name}\``,
    `One of [the library's entry points](../library.md).${shared}`,
  ];
  return `${[...head, ...groups].join('\n\n')}\n`;
}
