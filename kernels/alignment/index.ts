/** The hot loops of multiple sequence alignment. All costs are 32-bit integers. */
export { alignBlocks, fillPair, turnIntoSlack } from './pairs';
export { search } from './search';
export { completion, traceTriple } from './slack';
export { fillTriple, layOutTriple } from './triples';
