import { FIRST_PAGES, PAGES } from './pages.js';
import { testExamples } from './run-examples.js';

testExamples(PAGES.filter((page) => !FIRST_PAGES.includes(page)));
