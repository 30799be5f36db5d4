import picocolors from 'picocolors';

export const VERDICTS = {
  equivalent: { word: 'Equivalent', claim: 'proved', tint: 'green' },
  different: { word: 'Different', claim: 'false', tint: 'red' },
  unknown: { word: 'Unknown', claim: 'unknown', tint: 'yellow' },
} as const;

export function emphasised(text: string, tint: 'green' | 'red' | 'yellow' | 'cyan', color: boolean): string {
  const colors = picocolors.createColors(color);
  return colors.bold(colors[tint](text));
}
