/**
 * The built-in head rules: the table of Collins 1999, appendix A, with NML taken as a noun, and
 * rules for the labels that later English treebanks added.
 */

const nominal = (label: string): string => `
${label} right-any NN NNP NNPS NNS NX NML POS JJR
${label} left NP
${label} right-any $ ADJP PRN
${label} right CD
${label} right-any JJ JJS RB QP`;

export const ENGLISH_HEADS = `
%punctuation , . : \`\` '' -LRB- -RRB- -LSB- -RSB- HYPH NFP
%conjunctions CC CONJP

ADJP left NNS QP NN $ ADVP JJ VBN VBG ADJP JJR NP JJS DT FW RBR RBS SBAR RB
ADVP right RB RBR RBS FW ADVP TO CD JJR JJ IN NP JJS NN
CONJP right CC RB IN
FRAG right
INTJ left
LST right LS :
NAC left NN NNS NNP NNPS NML NP NAC EX $ CD QP PRP VBG JJ JJS JJR ADJP FW
PP right IN TO VBG VBN RP FW
PP left PP
PP right
PRN left
PRT right RP
QP left $ IN NNS NN JJ RB DT CD NCD QP JJR JJS
RRC right VP NP ADVP ADJP PP
S left TO IN VP S SBAR ADJP UCP NP
SBAR left WHNP WHPP WHADVP WHADJP IN DT S SQ SINV SBAR FRAG
SBARQ left SQ S SINV SBARQ FRAG
SINV left VBZ VBD VBP VB MD VP S SINV ADJP NP
SQ left VBZ VBD VBP VB MD VP SQ
UCP right
VP left TO VBD VBN MD VBZ VB VBG VBP VP ADJP NN NNS NP
WHADJP left CC WRB JJ ADJP
WHADVP right CC WRB
WHNP left WDT WP WP$ WHADJP WHPP WHNP
WHPP right IN TO FW
X right
${['NP', 'NML', 'NX'].map(nominal).join('')}

${['ROOT', 'CAPTION', 'CIT', 'HEADING', 'TITLE', 'EDITED', 'EMBED', 'EQUA', 'META', 'REF']
  .map((label) => `${label} left S SQ SINV SBARQ SBAR FRAG VP NP`)
  .join('\n')}
`;
