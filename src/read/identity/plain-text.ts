// Typeset mathematics as the plain text that the grammar reads: 𝑥₁² becomes x_1^(2).

export interface PlainText {
  text: string;
  /** For each offset in `text`, and for its end, the offset in the original line. */
  offsets: number[];
}

const GREEK_NAMES =
  `alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho varsigma sigma tau
  upsilon phi chi psi omega`.split(/\s+/);

const RULES: [RegExp, (match: RegExpExecArray) => string][] = [
  [/[⁰¹²³⁴-⁹⁺⁻⁽⁾ⁱⁿʰ-ʸˡ-ˣᴬ-ᵡᶜᶠᶻ]+/uy, ([run]) => `^(${run.normalize('NFKC')})`],
  [/[₀-₉ₐ-ₜᵢ-ᵥⱼ]+/uy, ([run]) => `_${run.normalize('NFKC')}`],
  [/_\{\s*(\w+)\s*\}/y, ([, index]) => `_${index}`],
  [
    new RegExp(`\\\\(${GREEK_NAMES.join('|')})(?![a-z])`, 'y'),
    ([, name]) => String.fromCodePoint('α'.charCodeAt(0) + GREEK_NAMES.indexOf(name)),
  ],
  [/[′’]/uy, () => "'"],
  [/[\s\p{Cf}]/uy, () => ' '],
  // Mathematical alphabets and full-width forms.
  [/[\u{1D400}-\u{1D7FF}\uFF01-\uFF5Eℎℓ]/uy, ([character]) => character.normalize('NFKC')],
  [/[^]/uy, ([character]) => character],
];

export function plainText(line: string): PlainText {
  let text = '';
  const offsets: number[] = [];
  for (let offset = 0; offset < line.length;) {
    const { replacement, length } = rewriteAt(line, offset);
    text += replacement;
    while (offsets.length < text.length) offsets.push(offset);
    offset += length;
  }
  offsets.push(line.length);
  return { text, offsets };
}

function rewriteAt(line: string, offset: number): { replacement: string; length: number } {
  for (const [pattern, replace] of RULES) {
    pattern.lastIndex = offset;
    const match = pattern.exec(line);
    if (match !== null) return { replacement: replace(match), length: match[0].length };
  }
  throw new Error('the last rule matches any character');
}
