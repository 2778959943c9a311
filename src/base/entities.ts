/**
 * HTML's character references, as they are left in scraped text. Written by hand because the
 * browser entry imports no package; it knows the names that prose uses, not all 2,000.
 */

/** Regex source. Text that was escaped twice has `&amp;#39;`. */
export const ENTITY = String.raw`&(?:amp;){0,2}(?:[a-zA-Z]{2,8}\d{0,2}|#\d{1,7}|#[xX][\da-fA-F]{1,6});`;

/** Each entry is a character and then its name. */
const NAMED = new Map(
  `&amp &AMP <lt <LT >gt >GT "quot "QUOT 'apos ‘lsquo ’rsquo ‚sbquo “ldquo ”rdquo „bdquo «laquo
  »raquo ‹lsaquo ›rsaquo –ndash —mdash …hellip •bull ·middot †dagger ‡Dagger §sect ¶para ©copy ®reg
  ™trade °deg ′prime ″Prime ‰permil ¢cent £pound ¥yen €euro ±plusmn ×times ÷divide −minus ≤le ≥ge
  ≠ne ≈asymp →rarr ←larr ¼frac14 ½frac12 ¾frac34 ¹sup1 ²sup2 ³sup3 µmicro ¡iexcl ¿iquest ´acute
  ªordf ºordm ßszlig æaelig ÆAElig œoelig ŒOElig øoslash ØOslash ðeth ÐETH þthorn ÞTHORN αalpha
  βbeta γgamma δdelta ΔDelta εepsilon κkappa λlambda μmu πpi σsigma ωomega ΩOmega ﬁfilig ﬂfllig
  \u00a0nbsp \u2002ensp \u2003emsp \u2009thinsp \u00adshy \u200czwnj \u200dzwj \u200elrm \u200frlm`
    .split(/[ \n]+/)
    .map((entry) => [entry.slice(1), entry[0]]),
);

/** These names follow a letter, as in `&eacute;`. */
const ACCENTS = new Map([
  ['grave', '\u0300'],
  ['acute', '\u0301'],
  ['circ', '\u0302'],
  ['tilde', '\u0303'],
  ['uml', '\u0308'],
  ['ring', '\u030a'],
  ['caron', '\u030c'],
  ['cedil', '\u0327'],
]);

/** HTML reads the numbers from 128 to 159 as Windows-1252 does. A space is an unused one. */
const WINDOWS = '€ ‚ƒ„…†‡ˆ‰Š‹Œ Ž  ‘’“”•–—˜™š›œ žŸ';

/** The character that a match of `ENTITY` stands for, or else the match itself. */
export function decodeEntity(entity: string): string {
  const name = entity.slice(1, -1).replace(/^(?:amp;)+/, '');
  if (name.startsWith('#')) {
    const code = Number(`0${name.slice(1)}`);
    if (code >= 128 && code < 160) return WINDOWS[code - 128];
    return code > 0 && code <= 0x10ffff ? String.fromCodePoint(code) : entity;
  }
  const accent = ACCENTS.get(name.slice(1));
  return NAMED.get(name) ?? (accent ? (name[0] + accent).normalize() : entity);
}
