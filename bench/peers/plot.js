// Time against width, on logarithmic axes, as SVG.

const STYLES = {
  polyeq: ['#0072b2', ''],
  z3: ['#d55e00', '6 3'],
  cvc5: ['#009e73', '2 3'],
  abc: ['#cc79a7', '8 3 2 3'],
  amulet: ['#555555', '12 4'],
};
const [PANEL, HEIGHT, LEFT, TOP, BOTTOM] = [430, 300, 60, 36, 250];

const text = (x, y, content, attributes = '') =>
  `<text x="${x.toFixed(0)}" y="${y.toFixed(0)}" ${attributes}>${content}</text>`;

export function plot(rows, limit) {
  const names = [...new Set(rows.flatMap(({ series }) => series ?? []))];
  const y = (seconds) => BOTTOM - ((BOTTOM - TOP) * Math.log(Math.max(seconds, 0.01) / 0.01)) / Math.log(limit / 0.01);
  const panels = names.flatMap((name, panel) => {
    const series = rows.filter((row) => row.series === name);
    const x = (index) => panel * PANEL + LEFT + (index * (PANEL - LEFT - 60)) / (series.length - 1);
    const grid = [0.01, 0.1, 1, 10, 100]
      .filter((seconds) => seconds <= limit)
      .map(
        (seconds) =>
          `<path d="M${x(0)} ${y(seconds).toFixed(0)}H${x(series.length - 1)}" stroke="#ddd"/>${text(x(0) - 8, y(seconds) + 4, `${seconds} s`, 'text-anchor="end"')}`,
      );
    const lines = Object.entries(STYLES).flatMap(([tool, [colour, dashes]]) => {
      const points = series.flatMap(({ results }, i) =>
        results[tool]?.verdict ? [[x(i), y(results[tool].seconds)]] : [],
      );
      if (points.length === 0) return [];
      return [
        `<polyline points="${points.map((point) => point.map(Math.round)).join(' ')}" fill="none" stroke="${colour}" stroke-width="2" stroke-dasharray="${dashes}"/>`,
        ...points.map(([cx, cy]) => `<circle cx="${cx.toFixed(0)}" cy="${cy.toFixed(0)}" r="3" fill="${colour}"/>`),
        text(points.at(-1)[0] + 7, points.at(-1)[1] + 4, tool, `fill="${colour}"`),
      ];
    });
    return [
      text(x(0), 20, name, 'font-weight="bold"'),
      ...grid,
      ...series.map(({ width }, i) => text(x(i), BOTTOM + 20, width, 'text-anchor="middle"')),
      ...lines,
    ];
  });
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${PANEL * names.length} ${HEIGHT}" font-family="sans-serif" font-size="12">
<rect width="100%" height="100%" fill="white"/>
${panels.join('\n')}
${text(LEFT, HEIGHT - 8, `Operand width in bits. A line ends at the last width decided within ${limit} s.`)}
</svg>
`;
}
