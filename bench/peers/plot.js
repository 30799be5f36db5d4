// A cactus plot as SVG: for each tool, how many cases it decides within each time.

const STYLES = {
  polyeq: { colour: '#0072b2', dashes: '' },
  z3: { colour: '#d55e00', dashes: '6 3' },
  cvc5: { colour: '#009e73', dashes: '2 3' },
  abc: { colour: '#cc79a7', dashes: '8 3 2 3' },
  amulet: { colour: '#555555', dashes: '12 4' },
};
const [WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [720, 380, 60, 620, 20, 330];
const LEAST_SECONDS = 0.01;
const LINE_HEIGHT = 14;

const text = (x, y, content, attributes = '') =>
  `<text x="${Math.round(x)}" y="${Math.round(y)}" ${attributes}>${content}</text>`;

export function cactusPlot(rows, tools, limit) {
  const decades = (seconds) => Math.log10(Math.max(seconds / LEAST_SECONDS, 1));
  const x = (seconds) => Math.round(LEFT + ((RIGHT - LEFT) * decades(seconds)) / decades(limit));
  const y = (count) => Math.round(BOTTOM - ((BOTTOM - TOP) * count) / rows.length);

  const times = [0.01, 0.1, 1, 10, 100, 1000].filter((seconds) => seconds <= limit);
  const counts = [0, 1, 2, 3, 4].map((quarters) => Math.round((quarters * rows.length) / 4));
  const grid = [
    ...times.map((seconds) => `<path d="M${x(seconds)} ${TOP}V${BOTTOM}" stroke="#ddd"/>`),
    ...times.map((seconds) => text(x(seconds), BOTTOM + 18, `${seconds} s`, 'text-anchor="middle"')),
    ...counts.map((count) => `<path d="M${LEFT} ${y(count)}H${RIGHT}" stroke="#ddd"/>`),
    ...counts.map((count) => text(LEFT - 8, y(count) + 4, count, 'text-anchor="end"')),
  ];

  const curves = tools.map((tool) => ({ tool, seconds: timesOf(rows, tool) }));
  let lastLabel = 0;
  const lines = curves
    .sort((a, b) => b.seconds.length - a.seconds.length)
    .flatMap(({ tool, seconds }) => {
      const { colour, dashes } = STYLES[tool];
      const path = `M${LEFT} ${BOTTOM}${seconds.map((each, i) => `H${x(each)}V${y(i + 1)}`).join('')}H${RIGHT}`;
      lastLabel = Math.max(lastLabel + LINE_HEIGHT, y(seconds.length) + 4);
      return [
        `<path d="${path}" fill="none" stroke="${colour}" stroke-width="2" stroke-dasharray="${dashes}"/>`,
        text(RIGHT + 8, lastLabel, `${tool}: ${seconds.length}`, `fill="${colour}"`),
      ];
    });

  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${HEIGHT}" font-family="sans-serif" font-size="12">`,
    '<rect width="100%" height="100%" fill="white"/>',
    ...grid,
    ...lines,
    text(LEFT, HEIGHT - 8, `Cases decided, of ${rows.length}, within so much CPU time each.`),
    '</svg>\n',
  ].join('\n');
}

function timesOf(rows, tool) {
  const decided = rows.map(({ results }) => results[tool]).filter((result) => result?.verdict !== undefined);
  return decided.map(({ seconds }) => seconds).sort((a, b) => a - b);
}
