import { FIRST_PAGES } from './pages.js';
import { testExamples } from './run-examples.js';

testExamples(FIRST_PAGES);
