/** The bitext parser's module: the monolingual passes, and A* over bispans. */
export { insideOutside } from './projection';
export { estimate, pushLeaf, search } from './bispans';
