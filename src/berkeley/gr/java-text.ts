/** Numbers and words as Java writes and splits them. */

/** `1.0`, `0.001`, `1.0E-4`, `1.0E7`, `-Infinity`. */
export function javaDouble(value: number): string {
  if (!Number.isFinite(value)) return String(value);
  const size = Math.abs(value);
  const isPlain = size === 0 || (size >= 1e-3 && size < 1e7);
  const [digits, exponent] = isPlain ? [String(value)] : value.toExponential().split('e');
  return `${digits}${digits.includes('.') ? '' : '.0'}${isPlain ? '' : `E${Number(exponent)}`}`;
}

/** Only ASCII's white space parts words. */
export function javaWords(line: string): string[] {
  return line.split(/[ \t\n\v\f\r]+/).filter((word) => word !== '');
}
