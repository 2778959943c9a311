import { describe, expect, test } from 'vitest';
import { readHtml } from '../../src/documents/html.js';
import { readMarkdown } from '../../src/documents/markdown.js';
import { readDocument } from '../../src/documents/read-document.js';
import { sourceEnd, sourceStart } from '../../src/documents/unit.js';
import { tokenize } from '../../src/text/tokenize.js';

const textsOf = (units) => units.map(({ text }) => text);

/** Each token, with the line of its sentence and what its offsets cover in the source. */
async function placed(format, source) {
  const found = [];
  for await (const sentences of readDocument(format, { text: () => [source] }, {})) {
    for (const { text, line, origin } of sentences) {
      for (const { text: word, start, end } of tokenize(text)) {
        const written = source.slice(
          sourceStart(origin.shifts, start),
          sourceEnd(origin.shifts, end),
        );
        found.push(written === word ? `${line}:${word}` : `${line}:${word}=${written}`);
      }
    }
  }
  return found.join(' ');
}

describe('Markdown', () => {
  test.each([
    ['# Pears #\nThey fall\n\nApples\n===', ['Pears', 'They fall', 'Apples']],
    [
      '# Pears {#pears .wide}\n## Notes {-}\n# Sets {a}\nA {#b}',
      ['Pears', 'Notes', 'Sets {a}', 'A {#b}'],
    ],
    ['- one\n- two\n  more\n\n1. three\n   - [x] four', ['one', 'two more', 'three', 'four']],
    ['| a | b \\| c |\n|---|---|\n| *d* | |', ['a', 'b | c', 'd']],
    ['> It\n> **ra**ined ~~a lot~~', ['It rained a lot']],
    ['Run `rm -r` now.\n\n```js\nx()\n```\n\n    y()\n\n$$\nz\n$$', ['Run now.']],
    ['[See](http://a.b "c") [this][r] ![alt](p) <http://d.e>\n\n[R]: http://f.g', ['See this']],
    ['He [sic] saw [a][b] at www.a_b_c.org', ['He [sic] saw [a][b] at www.a_b_c.org']],
    ['---\ntitle: No\n---\nYes\n\n---\nToo\n\n---', ['Yes', 'Too']],
    ['It fell.[^1]\n\n[^1]: It did.\n[^2]: Twice', ['It fell.', 'It did.', 'Twice']],
    ['It fell![^1] Wow![sic] ![a][r]\n\n[r]: p.png', ['It fell! Wow![sic]']],
    [
      'Go.\n[^a]:One\nline.\n\n    Two.\n\n        x()\n\nThree.',
      ['Go.', 'One line.', 'Two.', 'Three.'],
    ],
    ['---\n标题: No\n---\nYes', ['Yes']],
    ['| a |\n|---|\n| <ul><li>one</li><li>two</li></ul> |', ['a', 'one', 'two']],
    ['A <b>big</b> <code>x</code> dog<!-- no --><br>ran  \noff', ['A big dog\nran\noff']],
    ['<div>One<p>Two</p></div>\n\n<script>\n\nx()\n</script>', ['One', 'Two']],
    ['AT&T &amp; &nosuch; 2 \\* 3', ['AT&T & &nosuch; 2 * 3']],
    ['A line \nand\\\nmore', ['A line and\nmore']],
  ])('%j has the units %j, with any line ending', (source, units) => {
    for (const ending of ['\n', '\r\n', '\r'])
      expect(textsOf(readMarkdown(source.replaceAll('\n', ending)))).toEqual(units);
  });

  test('offsets and lines are those of the file', async () => {
    const source = '# Hi\r\n\r\n> The *caf&eacute;* is\r\n> un**told**. [It](u) is \\#1 😀.';
    expect(await placed('markdown', source)).toBe(
      '1:Hi 3:The 3:café=caf&eacute; 3:is 3:untold=un**told 3:. 4:It 4:is 4:#=\\# 4:1 4:😀 4:.',
    );
  });

  test('what would take too long or too deep a stack is refused', () => {
    expect(() => readMarkdown(`Hi\n\n${'[a]('.repeat(10_001)}`)).toThrow(/input:3: .*10,000/);
    expect(() => readMarkdown(`${'>'.repeat(20_000)} a`)).toThrow('nested too deeply');
  });
});

describe('HTML', () => {
  test.each([
    [
      '<li>See ch. 2.<a href="#r1">↩︎</a><li><a href="#r2">^</a> Ibid.<p>2^3',
      ['See ch. 2.', 'Ibid.', '2^3'],
    ],
    [
      '<title>No</title><h1>Pears</h1>They\n  fall<ul><li>one<li>two</ul>',
      ['Pears', 'They fall', 'one', 'two'],
    ],
    ['<table><tr><td>a<td>b <i>c</i>d</table>', ['a', 'b cd']],
    ['<p>Run<code>x</code>it<pre>y</pre><script>"<p>z"</script><style>p{}</style>', ['Run it']],
    ['<a href="http://a.b" title="c">See</a> <img alt="d">it<!-- e -->', ['See it']],
    ['<p hidden>a</p><p style="display: none">b</p><svg><text>c</text></svg>d', ['d']],
    ['It <div hidden>never</div> fell', ['It fell']],
    ['One<br>two<br><br>three', ['One\ntwo\n\nthree']],
    ['The 1<sup>st</sup> fell<sup><a href="#n">2</a></sup>', ['The 1st fell']],
    ['&copy2024 &amp;lt; a&b &#x1F600;&#32; 1 < 2', ['©2024 &lt; a&b 😀 1 < 2']],
  ])('%j has the units %j', (source, units) => {
    expect(textsOf(readHtml(source))).toEqual(units);
  });

  test('offsets and lines are those of the file', async () => {
    const source =
      '<p\r\nclass=a>It <b>di</b >dn&#39;t&nbsp;go.\r\n  Tom &amp; I &#x1F600; did.</p>';
    expect(await placed('html', source)).toBe(
      "2:It 2:did=di</b >d 2:n't=n&#39;t 2:go 2:. 3:Tom 3:&=&amp; 3:I 3:😀=&#x1F600; 3:did 3:.",
    );
  });

  test('nesting past the limit is refused', () => {
    expect(() => readHtml('<div>'.repeat(6000))).toThrow('5,000 levels');
  });
});
