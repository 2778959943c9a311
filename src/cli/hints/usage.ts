/** Hints for the wrong guesses at a command or a flag that Commander's spelling check cannot help with. */

/** By the command's name, a space and Commander's message. The first that fits is given. */
const HINTS: [RegExp, string][] = [
  [/unknown command '(?:search|find|query|tregex)'/, '"espalier grep" searches trees and text.'],
  [/unknown command 'tsurgeon'/, '"espalier edit" runs a Tsurgeon script.'],
  [
    /unknown command '(?:tag|tokeni[sz]e)'|^parse .*'--output <format>' argument '(?:tokens|tagged)'/,
    'For words or tags, pipe "espalier parse" into "espalier convert --output tokens", or tagged.',
  ],
  [
    /^parse .*'--output <format>' argument 'csv'/,
    '"espalier count" and "espalier grep --output csv" write tables.',
  ],
  [
    /'--output <format>' argument '[^']*[./][^']*'|^count .*unknown option '--output'/,
    'The file to write is named after -o.',
  ],
  [
    /^(?:parse|draw) .*unknown option '--(?:output-)?format'/,
    '--output chooses the format that is written.',
  ],
  [
    /^draw .*unknown option '--(?:preset|input|kbest|confidence)'/,
    '"espalier parse" has that option, and draws too, as with -o tree.svg.',
  ],
  [/^grep .*unknown option '-[rR]'/, 'A folder is always searched with all that is under it.'],
];

/** Commander's message, with our hint in place of its guess if we have one. */
export function withUsageHint(command: string | undefined, message: string): string {
  const hint = HINTS.find(([fault]) => fault.test(`${command} ${message}`))?.[1];
  return hint ? `${message.replace(/\n\(Did you mean .*/, '')}${hint}\n` : message;
}
