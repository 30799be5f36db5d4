// The results, as Markdown.

/** polyeq loses a case that it decides if it takes so many times the best peer's time, and a second more. */
const LOSS = 3;

const isDecided = (row, tool) => row.results[tool]?.verdict !== undefined;
export const geometricMean = (values) =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

export function tables(rows, tools) {
  const peers = tools.filter((tool) => tool !== 'polyeq');
  const sets = [...new Set(rows.map(({ set }) => set))];
  const groups = [...sets.map((set) => [set, rows.filter((row) => row.set === set)]), ['All', rows]];
  const decided = groups.map(([set, cases]) => [set, cases.length, ...counts(cases, tools, peers)]);
  const byCase = (cases) => cases.map((row) => [`${row.set}: ${row.name}`, ...tools.map((tool) => cell(row, tool))]);
  return [
    table(['Set', 'Cases', ...tools, 'Only polyeq', 'Only a peer'], decided),
    table(['Where both decide', 'Cases', "polyeq's time over its", 'Memory'], peers.flatMap(ratiosIn(rows))),
    table(['Lost', ...tools], byCase(rows.filter((row) => isLost(row, peers)))),
    table(['Decided by none', ...tools], byCase(rows.filter((row) => !tools.some((tool) => isDecided(row, tool))))),
    table(['DISAGREEMENT', ...tools], byCase(rows.filter(hasDisagreement))),
  ]
    .filter(Boolean)
    .join('\n\n');
}

function counts(rows, tools, peers) {
  const count = (test) => rows.filter(test).length;
  const byPeer = (row) => peers.some((peer) => isDecided(row, peer));
  const decidedBy = (tool) => {
    const taken = count(({ results }) => tool in results);
    if (taken === 0) return 'n/a';
    return `${count((row) => isDecided(row, tool))}${taken < rows.length ? ` of ${taken}` : ''}`;
  };
  return [
    ...tools.map(decidedBy),
    count((row) => isDecided(row, 'polyeq') && !byPeer(row)),
    count((row) => !isDecided(row, 'polyeq') && byPeer(row)),
  ];
}

function ratiosIn(rows) {
  return (peer) => {
    const both = rows.filter((row) => isDecided(row, 'polyeq') && isDecided(row, peer));
    // GNU time counts in hundredths.
    const ratio = (measure) =>
      both.map(({ results }) => results.polyeq[measure] / Math.max(results[peer][measure], 0.01));
    const means = ['seconds', 'megabytes'].map((measure) => geometricMean(ratio(measure)).toFixed(2));
    return both.length === 0 ? [] : [[peer, both.length, ...means]];
  };
}

function isLost(row, peers) {
  const best = Math.min(...peers.filter((peer) => isDecided(row, peer)).map((peer) => row.results[peer].seconds));
  if (!isDecided(row, 'polyeq')) return Number.isFinite(best);
  return row.results.polyeq.seconds > LOSS * best + 1;
}

function hasDisagreement({ expected, results }) {
  return new Set([expected, ...Object.values(results).map(({ verdict }) => verdict)].filter(Boolean)).size > 1;
}

function cell(row, tool) {
  if (!(tool in row.results)) return 'n/a';
  const { verdict, seconds } = row.results[tool];
  if (verdict === undefined) return '–';
  return `${hasDisagreement(row) ? `${verdict}, ` : ''}${seconds.toFixed(2)} s`;
}

function table(header, rows) {
  if (rows.length === 0) return '';
  return [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}
