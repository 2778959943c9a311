/** The named sets of characters in Java's regular expressions, as tests of one character. */

export type CharacterTest = (character: string) => boolean;

/** Each POSIX class as the inside of a JavaScript class: for ASCII, and under the flag `U`. */
const POSIX = new Map<string, [string, string]>([
  ['Lower', ['a-z', '\\p{Lowercase}']],
  ['Upper', ['A-Z', '\\p{Uppercase}']],
  ['ASCII', ['\\0-\\x7f', '\\0-\\x7f']],
  ['Alpha', ['a-zA-Z', '\\p{Alphabetic}']],
  ['Digit', ['0-9', '\\p{Nd}']],
  ['Alnum', ['a-zA-Z0-9', '\\p{Alphabetic}\\p{Nd}']],
  ['Punct', ['!-/:-@[-`{-~', '\\p{P}']],
  ['Graph', ['!-~', '^\\p{White_Space}\\p{Cc}\\p{Cs}\\p{Cn}']],
  ['Print', [' -~', '^\\p{Zl}\\p{Zp}\\p{Cc}\\p{Cs}\\p{Cn}']],
  ['Blank', [' \\t', '\\p{Zs}\\t']],
  ['Cntrl', ['\\0-\\x1f\\x7f', '\\p{Cc}']],
  ['XDigit', ['0-9a-fA-F', '\\p{Nd}\\p{Hex_Digit}']],
  ['Space', [' \\t-\\r', '\\p{White_Space}']],
]);

const SHORTHANDS = new Map<string, [string, string]>([
  ['d', POSIX.get('Digit')!],
  ['s', POSIX.get('Space')!],
  ['w', ['\\w', '\\p{Alphabetic}\\p{M}\\p{Nd}\\p{Pc}\\p{Join_Control}']],
  ['h', ['\\p{Zs}\\t\\u180e', '\\p{Zs}\\t\\u180e']],
  ['v', ['\\n-\\r\\x85\\u2028\\u2029', '\\n-\\r\\x85\\u2028\\u2029']],
]);

const JAVA_METHODS = new Map([
  ['javaLowerCase', '\\p{Lowercase}'],
  ['javaUpperCase', '\\p{Uppercase}'],
  ['javaLetter', '\\p{L}'],
  ['javaDigit', '\\p{Nd}'],
  ['javaLetterOrDigit', '\\p{L}\\p{Nd}'],
  ['javaWhitespace', '\\p{White_Space}'],
]);

function oneOf(members: string): CharacterTest {
  const expression = new RegExp(`[${members}]`, 'u');
  return (character) => expression.test(character);
}

export function allBut(test: CharacterTest): CharacterTest {
  return (character) => !test(character);
}

/** `\d`, `\s`, `\w`, `\h` or `\v` by its letter. A capital gives the other characters. */
export function shorthand(letter: string, unicode: boolean): CharacterTest | undefined {
  const members = SHORTHANDS.get(letter.toLowerCase())?.[Number(unicode)];
  if (members === undefined) return undefined;
  return SHORTHANDS.has(letter) ? oneOf(members) : allBut(oneOf(members));
}

/** What `\p{name}` stands for: a POSIX class, or a category, script or property of Unicode. */
export function property(name: string, unicode: boolean): CharacterTest | undefined {
  const bare = name.replace(/^(?:Is|(?:script|sc|general_category|gc)=)/, '');
  const members = POSIX.get(bare)?.[Number(unicode || bare !== name)] ?? JAVA_METHODS.get(name);
  if (members !== undefined) return oneOf(members);
  if (!/^\w+$/.test(bare)) return undefined;
  const titled = bare.toLowerCase().replace(/(?:^|_)./g, (start) => start.toUpperCase());
  for (const spelling of [bare, titled, `Script=${titled}`]) {
    try {
      return oneOf(`\\p{${spelling}}`);
    } catch {
      // JavaScript knows no property of that spelling.
    }
  }
  return undefined;
}

/** The character in each case. Only ASCII letters have another, unless `unicode` is set. */
export function cases(character: string, unicode: boolean): string[] {
  if (!unicode && character > '\x7f') return [character];
  const upper = character.toUpperCase();
  const all = [character, upper, upper.toLowerCase(), character.toLowerCase()];
  return all.filter((one) => one.length === character.length);
}
