/** `espalier/berkeley`: the Berkeley Parser's text form. `loadModel` opens its `.gr` files. */
export { fromBerkeleyText, toBerkeleyText, type BerkeleyText } from './api/berkeley-text.js';
export { EspalierError } from './errors.js';
