/** What the labels of the Penn Treebank, of textbooks and of Universal Dependencies mean, in a few plain words. */
import { EMPTY_TAG } from '../tree/clean.js';
import { isEmptyElement } from '../tree/empty-elements.js';
import { labelParts } from '../tree/labels.js';
import type { Tree } from '../tree/tree.js';

/** Each entry is a label, a space and its name. A bar or a new line ends it. */
function table(text: string): Map<string, string> {
  const entries = text.trim().split(/\s*[|\n]\s*/);
  return new Map(
    entries.map((entry) => [entry.split(' ')[0], entry.slice(entry.indexOf(' ') + 1)]),
  );
}

const PHRASES = table(`
  ROOT top of the tree | TOP top of the tree | S clause | SBAR subordinate clause
  SBARQ wh-question | SINV inverted clause | SQ clause with a question’s word order
  ADJP adjective phrase | ADVP adverb phrase | CONJP conjunction of several words | FRAG fragment
  INTJ interjection | LST list marker | NAC modifier that is no constituent
  NML nominal inside a noun phrase | NP noun phrase | NX head of a complex noun phrase
  PP prepositional phrase | PRN parenthetical | PRT particle | QP quantity phrase
  RRC reduced relative clause | UCP coordination of unlike phrases | VP verb phrase
  WHADJP wh-adjective phrase | WHADVP wh-adverb phrase | WHNP wh-noun phrase
  WHPP wh-prepositional phrase | X phrase of unknown kind | EDITED false start
  CODE transcriber’s note | META remark about the text | JJP adjective group | TITLE title
  HEADING heading | CAPTION caption | CIT citation`);

const TAGS = table(`
  CC coordinating conjunction | CD number | DT determiner | EX existential “there” | FW foreign word
  IN preposition or subordinator | JJ adjective | JJR comparative adjective
  JJS superlative adjective | LS list marker | MD modal verb | NN singular or mass noun
  NNS plural noun | NNP proper noun | NNPS plural proper noun | PDT predeterminer
  POS possessive ending | PRP personal pronoun | PRP$ possessive pronoun | RB adverb
  RBR comparative adverb | RBS superlative adverb | RP particle | SYM symbol | TO “to”
  UH interjection | VB base-form verb | VBD past-tense verb | VBG gerund or present participle
  VBN past participle | VBP present-tense verb | VBZ third-person singular verb
  WDT wh-determiner | WP wh-pronoun | WP$ possessive wh-pronoun | WRB wh-adverb | HYPH hyphen
  AFX affix | ADD web or mail address | NFP decorative punctuation | GW part of a broken word
  XX unintelligible word | . sentence-final punctuation | , comma | : colon, semicolon or dash
  \`\` opening quotation mark | '' closing quotation mark | -LRB- opening bracket
  -RRB- closing bracket | $ currency sign | # number sign | ID name of the sentence
  CODE transcriber’s note`);

/** In capitals, since books write both `AdjP` and `ADJP`. */
const TEXTBOOK = table(`
  N noun | V verb | A adjective | P preposition | D determiner | C complementizer | T tense
  I inflection | COMP complementizer | CONJ conjunction | NEG negation | DEG degree word
  AP adjective phrase | DP determiner phrase | CP complementizer phrase | TP tense phrase
  IP inflection phrase | NEGP negation phrase | NOM nominal`);

const FUNCTIONS = table(`
  SBJ subject | PRD predicate | TMP time | LOC place | DIR direction | MNR manner
  PRP purpose or reason | EXT extent | ADV adverbial | NOM used as a noun
  LGS logical subject of a passive | DTV dative | TPC fronted | VOC person addressed
  BNF beneficiary | CLR closely tied to the verb | CLF cleft | PUT place required by “put”
  HLN headline | TTL title | IMP imperative | UNF unfinished | SEZ speech tag | ETC “and so on”`);

const EMPTY_ELEMENTS = table(`
  * understood subject, or object of a passive | *PRO* understood subject
  *T* trace of a moved phrase | 0 unspoken “that” or wh-word | *0* unspoken “that” or wh-word
  *U* unit of a quantity | *?* ellipsis | *EXP* place of an extraposed clause
  *ICH* place of a phrase that stands elsewhere | *RNR* place of a phrase that conjuncts share
  *PPA* other possible attachment | *NOT* gap with no counterpart`);

const RELATIONS = table(`
  root head of the sentence | nsubj subject | nsubj:pass subject of a passive | obj object
  iobj indirect object | csubj clause as subject | ccomp clause as complement
  xcomp complement without a subject of its own | obl oblique nominal | obl:agent agent of a passive
  vocative person addressed | expl expletive | dislocated dislocated phrase | advcl adverbial clause
  advmod adverbial modifier | discourse discourse marker | aux auxiliary | aux:pass passive auxiliary
  cop copula | mark subordinator | nmod nominal modifier | nmod:poss possessor | appos apposition
  nummod numeral modifier | acl clause that modifies a noun | acl:relcl relative clause
  amod adjectival modifier | det determiner | det:predet predeterminer | clf classifier
  case preposition or other case marker | conj conjunct | cc coordinating conjunction
  fixed part of a fixed expression | flat part of a name or other flat phrase
  compound part of a compound | compound:prt verb particle | list item of a list
  parataxis clause set beside another | orphan remnant of an ellipsis | goeswith part of a broken word
  reparandum false start | punct punctuation | dep unspecified dependent`);

const UNIVERSAL_TAGS = table(`
  ADJ adjective | ADP adposition | ADV adverb | AUX auxiliary | CCONJ coordinating conjunction
  DET determiner | INTJ interjection | NOUN noun | NUM numeral | PART particle | PRON pronoun
  PROPN proper noun | PUNCT punctuation | SCONJ subordinating conjunction | SYM symbol | VERB verb
  X other word`);

/** Such as `noun phrase`. A phrase label may stand right over a word, as in `[NP cats]`. */
export function categoryName(node: Tree): string | undefined {
  const { category } = labelParts(node);
  const tables =
    node.word === undefined ? [PHRASES, TEXTBOOK] : [TAGS, PHRASES, UNIVERSAL_TAGS, TEXTBOOK];
  const nameOf = (label: string, among = tables): string | undefined =>
    among.find((names) => names.has(label))?.get(label);
  // A bar level, as in `N'`, is named for its head.
  const [, head] = /^(\p{L}+)['’′]$/u.exec(category) ?? [];
  if (head === undefined) return nameOf(category) ?? nameOf(category.toUpperCase());
  const name = nameOf(head.toUpperCase(), [TEXTBOOK, UNIVERSAL_TAGS]);
  return name && `intermediate projection of the ${name}`;
}

/** Such as `noun phrase: subject`, with the kind of an empty element. Nothing for an unknown category. */
export function explainLabel(node: Tree): string | undefined {
  const { category, functions, coindex } = labelParts(node);
  const name = category === EMPTY_TAG ? 'empty element' : categoryName(node);
  const details = [
    ...functions.map((tag) => FUNCTIONS.get(tag)),
    isEmptyElement(node) && EMPTY_ELEMENTS.get(node.word!.replace(/-\d+$/, '')),
    coindex !== undefined && `antecedent number ${coindex}`,
  ].filter(Boolean);
  return name && (details.length > 0 ? `${name}: ${details.join('; ')}` : name);
}

/** A subtype that has no name of its own gets that of its relation. */
export function explainRelation(relation: string): string | undefined {
  return RELATIONS.get(relation) ?? RELATIONS.get(relation.split(':')[0]);
}

export function explainUniversalTag(tag: string): string | undefined {
  return UNIVERSAL_TAGS.get(tag);
}
