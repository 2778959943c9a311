/** Spans are numbered from 1, by end and then by start; 0 is the empty span. As in kernels/bitext. */

export const spanAt = (start: number, end: number): number =>
  start === end ? 0 : (end * (end - 1)) / 2 + start + 1;

export const spanCount = (length: number): number => (length * (length + 1)) / 2 + 1;
