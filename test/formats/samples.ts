/** The same three sentences in each treebank format. The second has crossing branches. */

export const TREES = [
  '(ROOT (S (NN Bäume) (VVFIN blühen)) ($. .))',
  '(ROOT (S (PROAV Darüber) (VMFIN muss) (PIS man) (VP (VVINF reden))) ($. !))',
  '(ROOT (NP (NE Müller) (KON &) (NN Söhne)))',
];

export const BRACKETS = `# Three trees
( (S (NN-SB Bäume)
     (VVFIN-HD blühen))
  ($. .))

(TOP (S (PROAV Darüber) (VMFIN muss) (PIS man) (VP (-NONE- *T*-1) (VVINF reden))) ($. !))
(NP (NE Müller) (KON &) (NN Söhne))
`;

export const NEGRA = `%% Three sentences
#FORMAT 3
#BOT WORDTAG
1\tNN\tY\tnoun
#EOT WORDTAG
#BOS 1 0 0 0
Bäume\t\tNN\t--\tSB\t500
blühen\t\tVVFIN\t--\tHD\t500
.\t\t$.\t--\t--\t0
#500\t\tS\t--\t--\t0
#EOS 1
#BOS 2 0 0 0 %% a comment
Darüber\t\tPROAV\t--\tMO\t500
muss\t\tVMFIN\t--\tHD\t501
man\t\tPIS\t--\tSB\t501\tSB\t500
reden\t\tVVINF\t--\tHD\t500
!\t\t$.\t--\t--\t0
#500\t\tVP\t--\tOC\t501
#501\t\tS\t--\t--\t0
#EOS 2
#BOS 3 0 0 0
Müller\t\tNE\t--\tCJ\t500
&\t\tKON\t--\tCD\t500
Söhne\t\tNN\t--\tCJ\t500
#500\t\tNP\t--\t--\t0
#EOS 3
`;

export const TIGER = `<?xml version="1.0" encoding="UTF-8"?>
<corpus id="three"><body>
<s id="1"><graph root="n0"><terminals>
  <t id="t1" word="Bäume" pos="NN"/>
  <t id="t2" word="blühen" pos="VVFIN"/>
  <t id="t3" word="." pos="$."/>
</terminals><nonterminals>
  <nt id="n0" cat="S"><edge label="SB" idref="t1"/><edge label="HD" idref="t2"/></nt>
</nonterminals></graph></s>
<s id="2"><graph root="n2"><terminals>
  <t id="t1" word="Dar&#252;ber" pos="PROAV"/>
  <t id="t2" word="muss" pos="VMFIN"/>
  <t id="t3" word="man" pos="PIS"><secedge label="SB" idref="n0"/></t>
  <t id="t4" word="reden" pos="VVINF"/>
  <t id="t5" word="!" pos="$."/>
</terminals><nonterminals>
  <nt id="n0" cat="VP"><edge label="MO" idref="t1"/><edge label="HD" idref="t4"/></nt>
  <nt id="n1" cat="S">
    <edge label="OC" idref="n0"/><edge label="HD" idref="t2"/><edge label="SB" idref="t3"/>
  </nt>
  <nt id="n2" cat="VROOT"><edge label="--" idref="n1"/><edge label="--" idref="t5"/></nt>
</nonterminals></graph></s>
<s id="3"><graph root="n0"><terminals>
  <t id="t1" word="Müller" pos="NE"/><t id="t2" word="&amp;" pos="KON"/><t id="t3" word="Söhne" pos="NN"/>
</terminals><nonterminals>
  <nt id="n0" cat="NP"><edge idref="t1"/><edge idref="t2"/><edge idref="t3"/></nt>
</nonterminals></graph></s>
</body></corpus>
`;

export const SAMPLES = { brackets: BRACKETS, negra: NEGRA, tiger: TIGER };
