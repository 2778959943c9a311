/**
 * The heads that Tregex finds by default. It reads Collins's table more strictly than our English
 * rules do: NML is no noun, and punctuation may be a head. For the labels on which it gives up, such
 * as NML itself, our rules stand.
 */
import { readHeadRules } from '../tree/head-rules.js';
import { englishHeadRules, HeadFinder } from '../tree/heads.js';
import { phrase, type Tree } from '../tree/tree.js';
import { basicCategory } from './labels.js';

const REPLACED = `
EDITED left
NX left
PP right IN TO VBG VBN RP FW
TYPO left
VP left TO VBD VBN MD VBZ VB VBG VBP AUX AUXG VP ADJP NN NNS NP
XS right IN`;

const CONJUNCTIONS = ['CC', 'CONJP'];
const PUNCTUATION = [',', '.', ':', '``', "''", '-LRB-', '-RRB-'];

/** The place of a phrase's head among its children. */
export function tregexHeads(onMissingRule?: (label: string) => void): (tree: Tree) => number {
  const replaced = readHeadRules(REPLACED).searches;
  const kept = englishHeadRules()
    .searches.filter(({ label }) => !replaced.some((search) => search.label === label))
    .map((search) => {
      const candidates = search.candidates.filter((one) => one !== 'NML' || search.label === 'NML');
      return { ...search, candidates };
    });
  const searches = [...kept, ...replaced];
  const finder = new HeadFinder({ searches, punctuation: [], conjunctions: [] }, onMissingRule);

  return (tree) => {
    const parent = basicCategory(tree.label);
    const children = tree.children.map(({ label }) => phrase(basicCategory(label), []));
    const head = finder.headChild(phrase(parent, children));
    if (head < 2 || !CONJUNCTIONS.includes(children[head - 1].label)) return head;
    // A head that a rule named gives way to the conjunct directly before its conjunction.
    const named = searches.some(
      ({ label, candidates }) => label === parent && candidates.includes(children[head].label),
    );
    return named && !PUNCTUATION.includes(children[head - 2].label) ? head - 2 : head;
  };
}
