// Slips that the graph no longer shows: a parameter, a declared width or sign, a loop bound, an index. Each is undone in the source text.
import type { Location } from '../../../base/diagnostic.js';
import { Lines } from '../../../base/files/lines.js';
import type { SourceMap } from '../source-map.js';

export interface SourceEdit {
  location: Location;
  /** Completes "With …, the designs agree". */
  change: string;
  weight: number;
  /** The whole file afterwards. */
  text(): string;
}

interface Rule {
  weight: number;
  pattern: RegExp;
  replacements(match: RegExpMatchArray): [text: string, change: string][];
}

const LONGEST_SOURCE = 200_000;
const AFTER_TYPE = String.raw`\b(?:wire|reg|logic|bit|input|output)`;
/** Up to a comma, a semicolon or a bracket that it did not open. */
const VALUE = String.raw`(?:[^\n,;(){}]|\((?:[^\n()]|\([^\n()]*\))*\))+`;
const OTHER_OPERATORS: Record<string, string[]> = {
  '+': ['-'],
  '-': ['+'],
  '&': ['|'],
  '|': ['&', '^'],
  '^': ['|'],
  '>>': ['>>>'],
  '>>>': ['>>'],
  $unsigned: ['$signed'],
};

const RULES: Rule[] = [
  {
    weight: 0.93,
    pattern: new RegExp(String.raw`(?=\S)(?<=\b(?:localparam|parameter)\b[^;]{0,200}?\b(\w+)\s*=\s*)${VALUE}`, 'g'),
    replacements: ([old, name]) => [
      [`(${old}) + 1`, `'${name}' larger by 1`],
      [`(${old}) - 1`, `'${name}' smaller by 1`],
    ],
  },
  {
    weight: 0.91,
    pattern: /(?=[<>])(?<=\bfor\s*\([^;]{0,80};[^;<>]{0,80})(?:[<>]=?)(?![<>])/g,
    replacements: ([old]) => [
      old.length === 1 ? [`${old}=`, 'one more round of this loop'] : [old[0], 'one round fewer of this loop'],
    ],
  },
  {
    weight: 0.91,
    pattern: /\bcase\b(?=(?:(?!endcase)[^]){0,4000}?'[bh]\w*\?)/g,
    replacements: () => [['casez', "'casez' for this 'case'"]],
  },
  {
    weight: 0.87,
    pattern: new RegExp(String.raw`(?<=${AFTER_TYPE})(?:\s+signed\b|(?=\s*\[))`, 'g'),
    replacements: ([old]) => [old === '' ? [' signed', 'this declared signed'] : ['', 'this declared unsigned']],
  },
  {
    weight: 0.83,
    pattern: new RegExp(String.raw`(?<=${AFTER_TYPE}(?:\s+signed)?\s*)\[([^\]:?]+):([^\]:?]+)\]`, 'g'),
    replacements: ([, left, right]) => [
      [left.trim() === '0' ? `[0:(${right}) + 1]` : `[(${left}) + 1:${right}]`, 'one more bit in this declaration'],
    ],
  },
  {
    weight: 0.8,
    pattern: /(?<= )(?:[-+&|^]|>>>?)(?= )|\$unsigned\b/g,
    replacements: ([old]) => OTHER_OPERATORS[old].map((other) => [other, `'${other}' for this '${old}'`]),
  },
  {
    weight: 0.8,
    pattern: /(?<![\w'.]|\b(?:wire|reg|logic|bit|input|output|signed)\s*\[[^\]]{0,40})\d{1,9}(?![\w'.])/g,
    replacements: ([old]) =>
      [Number(old) - 1, Number(old) + 1]
        .filter((other) => other >= 0)
        .map((other) => [String(other), `${other} for this ${old}`]),
  },
];

/** The edits in the modules that the design uses, the weightiest first. */
export function* sourceEdits({ design, signals }: SourceMap): Iterable<SourceEdit> {
  const files = [...design.sources]
    .filter(([, text]) => text.length <= LONGEST_SOURCE)
    .map(([file, text]) => {
      const used = signals
        .filter(({ declaration }) => declaration.file === file)
        .map(({ declaration }) => declaration.line);
      const lines = new Lines(text);
      return {
        file,
        text,
        lines,
        code: withoutOtherModules(text.replace(/\/\/.*|\/\*[^]*?\*\//g, blank), lines, new Set(used)),
      };
    });
  for (const { weight, pattern, replacements } of RULES) {
    for (const { file, text, lines, code } of files) {
      for (const match of code.matchAll(pattern)) {
        const { line, column } = lines.placeOf(match.index);
        const location = { file, line, column };
        for (const [replacement, change] of replacements(match)) {
          const edited = (): string =>
            text.slice(0, match.index) + replacement + text.slice(match.index + match[0].length);
          yield { location, change, weight, text: edited };
        }
      }
    }
  }
}

/** Blanks each module that has none of the used lines. */
function withoutOtherModules(code: string, lines: Lines, used: ReadonlySet<number>): string {
  return code.replace(/\bmodule\b[^]*?\bendmodule\b/g, (module, offset: number) => {
    const first = lines.placeOf(offset).line;
    return module.split('\n').some((_, i) => used.has(first + i)) ? module : blank(module);
  });
}

function blank(text: string): string {
  return text.replace(/./g, ' ');
}
