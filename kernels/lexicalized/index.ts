export { inside, outside } from './dependency';
export { addWord, buildEdges, buildHooks } from './edges';
