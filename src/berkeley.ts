/** `espalier/berkeley`: the Berkeley Parser's text form. `loadModel` opens its `.gr` files. */
export { fromBerkeleyText, toBerkeleyText, type BerkeleyText } from './berkeley/text/models.js';
export { EspalierError } from './base/errors.js';
