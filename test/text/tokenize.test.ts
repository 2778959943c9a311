import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { tokenize } from '../../src/text/tokenize.js';

const words = (text) => tokenize(text).map((token) => token.text);

describe('tokenize', () => {
  test.each([
    ['The cat sat, and slept.', 'The cat sat , and slept .'],
    ["I can't, won't and shouldn't've", "I ca n't , wo n't and should n't 've"],
    ['Don’t take Ann’s or the boys’ hats', 'Do n’t take Ann ’s or the boys ’ hats'],
    ["DON'T, IT'S O'Neill's", "DO N'T , IT 'S O'Neill 's"],
    ['I cannot; gonna go, dont wait', 'I can not ; gon na go , do nt wait'],
    ["get 'em goin' in the '90s", "get 'em goin' in the '90s"],
    ["'Come again' he said", "' Come again ' he said"],
    ['"Yes," “no,” ``maybe\'\'', '" Yes , " “ no , ” `` maybe \'\''],
    ['a well-known mother-in-law', 'a well - known mother - in - law'],
    ['e-mail the anti-war co-author', 'e-mail the anti-war co-author'],
    ['a T-shirt, COX-2, pages 10-20', 'a T-shirt , COX-2 , pages 10 - 20'],
    ['wait--no—stop... now?!', 'wait -- no — stop ... now ?!'],
    ['$1,200.50 is 5% of US$24,010', '$ 1,200.50 is 5 % of US$ 24,010'],
    ['at 9:30pm, -5 or .5 or 1/2 of 10km', 'at 9:30 pm , -5 or .5 or 1/2 of 10 km'],
    ['on 2002-07-31, the 21st, 1,2,3', 'on 2002-07-31 , the 21st , 1 , 2 , 3'],
    ['Dr. J. Li, Ph.D., of Acme Inc. left', 'Dr. J. Li , Ph.D. , of Acme Inc. left'],
    ['See No. 5, e.g. Fig. 2. I said no. Go', 'See No. 5 , e.g. Fig. 2 . I said no . Go'],
    ['pears, plums, etc.', 'pears , plums , etc .'],
    ['He left the U.S.', 'He left the U.S.'],
    ['1. Dig a hole.Then plant', '1. Dig a hole . Then plant'],
    ['AT&T and/or C++ & C#', 'AT&T and / or C++ & C#'],
    ['(see https://example.org/a?b=1).', '( see https://example.org/a?b=1 ) .'],
    ['<ann.li@example.org>, @ann, #pears, #1', '< ann.li@example.org > , @ann , #pears , # 1'],
    ['at https://a.org/wiki/Pear_(fruit), x.com/a', 'at https://a.org/wiki/Pear_(fruit) , x.com/a'],
    ['[docs](HTTP://a.org/é)—now', '[ docs ] ( HTTP://a.org/é ) — now'],
    ["mail zoë.o'neil+1@café.example.", "mail zoë.o'neil+1@café.example ."],
    [
      'in /usr/local/bin, C:\\a\\b.txt or 10.1371/j.x',
      'in /usr/local/bin , C:\\a\\b.txt or 10.1371/j.x',
    ],
    ['call +31-20-4853482, CA 94039-7900', 'call +31-20-4853482 , CA 94039-7900'],
    ['£3.5bn, USD500, ₹1,00,000, 37°C, 2GHz', '£ 3.5 bn , USD 500 , ₹ 1,00,000 , 37 °C , 2 GHz'],
    ["the 1960's, 'twas, don´t, it`s", "the 1960's , 't was , do n´t , it `s"],
    ['over-the-top, cross-examine, 13-d-old', 'over - the - top , cross-examine , 13 - d - old'],
    ['<b>a &amp; b</b> && c // d', '<b> a &amp; b </b> && c // d'],
    ['IV. See No.5, Fig. S1 and spp., too.[3]', 'IV. See No. 5 , Fig. S1 and spp. , too . [ 3 ]'],
    ['in E♭ \u200e;) ^_^', 'in E♭ ;) ^_^'],
    [
      'at 2024-01-15T10:30:00Z, p=-1.2e-5, €1.234,56',
      'at 2024-01-15T10:30:00Z , p = -1.2e-5 , € 1.234,56',
    ],
    ['.NET, a .pdf, Ca2+ and A+B', '.NET , a .pdf , Ca2+ and A + B'],
    ["I _don't_ like _Mr. Li_ or a_b", "I _ do n't _ like _ Mr. Li _ or a_b"],
    ['Li, D-Calif., cant go', 'Li , D-Calif. , ca nt go'],
    ["thats it, im 5'10 +/-1 --> IM", "that s it , i m 5 ' 10 +/- 1 --> IM"],
    ['donʼt leave Hawai‘i at 10⁻³', 'do nʼt leave Hawai‘i at 10⁻³'],
    ['youre right, theres more, shouldve', 'you re right , there s more , should ve'],
    ['its well, were ill, shed HES', 'its well , were ill , shed HES'],
    ['didn&#39;t, Ann&rsquo;s&nbsp;caf&eacute;', 'did n&#39;t , Ann &rsquo;s caf&eacute;'],
    ['AT&amp;T &quot;won&amp;#x27;t&quot; &foo;', 'AT&amp;T &quot; wo n&amp;#x27;t &quot; &foo;'],
    ['\x1b[1;32mThe \x1b[0m \x1b[31m\x1b[Kdog\x1b[ms\x1b(B\x1b[m.', 'The dog\x1b[ms .'],
    ['see \x1b]8;;file:///a\x1b\\notes\x1b]8;;\x07', 'see notes'],
    ['Chil\u200bdren \u2060 of\u00adten ca\u200cn’t', 'Chil\u200bdren of\u00adten ca n’t'],
    ['Ｍｒ． Ｌｉ ｄｏｎ＇ｔ ｐａｙ ３．５', 'Ｍｒ． Ｌｉ ｄｏ ｎ＇ｔ ｐａｙ ３．５'],
    ['有 ２，０００ แมว\u200bกิน', '有 ２ ， ０００ แมว กิน'],
    [
      'It causes cancer.4 Many, as in file.2 or v1.2',
      'It causes cancer . 4 Many , as in file.2 or v1.2',
    ],
    ['2 qt. Dutch ovens, Educ. & Sci. staff', '2 qt. Dutch ovens , Educ. & Sci. staff'],
    ['book(s) :-) [sic]', 'book ( s ) :-) [ sic ]'],
    ['the\u00a0sum 10\u200a000', 'the sum 10\u200a000'],
    ['constructor __proto__ toString', 'constructor __proto__ toString'],
    ['hi👩‍👩‍👧👍🏽🇫🇷🇩🇪 𝒜𝒷 cafe\u0301 \ud800', 'hi 👩‍👩‍👧 👍🏽 🇫🇷 🇩🇪 𝒜𝒷 cafe\u0301 \ud800'],
  ])('%s', (text, expected) => {
    expect(words(text)).toEqual(expected.split(' '));
  });

  test.each([
    'an-\nnounced',
    'Gov-\r\n  ernment',
    'GOV-\nERNMENT',
    'col-\nor',
    'high-\nly',
    'high-\nways',
    'some-\ntimes',
    'anti-\nwar',
    'an\u00ad\nnounced',
  ])('keeps %j, broken at the end of a line, as one token', (word) => {
    expect(words(`a ${word} b`)).toEqual(['a', word, 'b']);
  });

  test.each([
    'well-\nknown',
    'evidence-\nbased',
    'twenty-\nfive',
    'Anglo-\nSaxon',
    '10-\n20',
    'mother-in-\nlaw',
    'state-\nof-the-art',
  ])('cuts the compound %j as it does on one line', (compound) => {
    expect(words(compound)).toEqual(words(compound.replace('\n', '')));
  });

  test('does not join a suspended hyphen to the next line', () => {
    expect(words('pre-\nand post-war')).toEqual(['pre', '-', 'and', 'post-war']);
  });

  test('leaves text alone that is already in tokens', () => {
    const text = "Mr. Li 's cat -LRB- a tabby -RRB- ca n't say `` no '' , can it ?";
    expect(words(text)).toEqual(text.split(' '));
  });

  test('keeps a leader of dots and a huge word whole', () => {
    expect(words(`Preface${'.'.repeat(300)}7`)).toEqual(['Preface', '.'.repeat(300), '7']);
    expect(words('x'.repeat(20_000))).toEqual(['x'.repeat(20_000)]);
  });

  test.each(['http://a.org/', 'a.', "a'", '👩\u200d'])(
    'takes %j up to the longest line',
    (unit) => {
      const text = unit.repeat(1_000_000 / unit.length);
      expect(words(text).join('') === text).toBe(true);
    },
  );

  // A pattern that took quadratic time would not get through these.
  test.each([
    'a',
    'a.',
    'a-',
    "a'",
    "'s",
    '1,',
    '1-',
    'a+',
    '.)',
    'www.',
    'www.,',
    '@a',
    '" ',
    'a://(',
    '/a/',
    'a-\n',
    '&amp;',
    'ﬁ',
  ])('gets through %j repeated 30,000 times', (unit) => {
    const text = unit.repeat(30_000);
    expect(words(text).join('') === text.replace(/\s/g, '')).toBe(true);
  });

  test('loses nothing but spaces, and its offsets slice back to the text', () => {
    const piece = fc.oneof(
      fc.constantFrom(...` .,-'’"(/@:$ 1 aB`, "n't", 'Mr', 'www.', '\u200d', '\udc00', '\n'),
      fc.string({ unit: 'grapheme', maxLength: 2 }),
    );
    const visible = (text) =>
      text.replace(/[\s\p{Cc}\u00ad\u200b-\u200f\u202a-\u202e\u2060-\u2069]/gu, '');
    const property = fc.property(fc.array(piece, { maxLength: 40 }), (pieces) => {
      const text = pieces.join('');
      const tokens = tokenize(text, 7);
      for (const token of tokens) {
        expect(token.text).not.toBe('');
        expect(text.slice(token.start - 7, token.end - 7)).toBe(token.text);
      }
      expect(visible(tokens.map((token) => token.text).join(''))).toBe(visible(text));
    });
    fc.assert(property, { seed: 1, numRuns: 2000 });
  });
});
