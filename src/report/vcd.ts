// A waveform as a value change dump (IEEE 1800, section 21.7).
import type { Wave, Waveform } from '../base/result/explanation.js';
import { SIDES } from '../base/result/spec-impl.js';
import { MARK } from './generated-file.js';

/** In nanoseconds. Cycle n begins at n times this, with a rising edge. */
const PERIOD = 10;
/** Codes are numbers written with the printable characters. */
const FIRST_DIGIT = 33;
const DIGITS = 94;

export function formatVcd({ clock = 'clock', cycles, waves }: Waveform): string {
  const codes = new Map(waves.map((wave, i) => [wave, codeOf(i + 1)]));
  const declare = (isIn: (wave: Wave) => boolean): string[] =>
    waves.filter(isIn).map((wave) => {
      const type = wave.kind === 'register' ? 'reg' : 'wire';
      return `$var ${type} ${wave.values[0].length} ${codes.get(wave)} ${referenceOf(wave.name)} $end`;
    });
  const changesIn = (cycle: number): string[] =>
    waves
      .filter(({ values }) => values[cycle] !== values[cycle - 1])
      .map((wave) => changeOf(wave.values[cycle], codes.get(wave)!));
  const timeline = Array.from({ length: cycles }, (_, cycle) => [
    `#${PERIOD * cycle}`,
    changeOf('1', codeOf(0)),
    ...changesIn(cycle),
    `#${PERIOD * cycle + PERIOD / 2}`,
    changeOf('0', codeOf(0)),
  ]);
  return [
    `$comment ${MARK} $end`,
    '$timescale 1ns $end',
    ...scope('polyeq', [
      `$var wire 1 ${codeOf(0)} ${referenceOf(clock)} $end`,
      ...declare(({ kind }) => kind === 'input'),
      ...scope(
        'operation',
        declare(({ kind }) => kind === 'event'),
      ),
      ...SIDES.flatMap((side) =>
        scope(
          side,
          declare((wave) => wave.side === side),
        ),
      ),
    ]),
    '$enddefinitions $end',
    ...timeline.flat(),
    `#${PERIOD * cycles}`,
    '',
  ].join('\n');
}

function scope(name: string, lines: readonly string[]): string[] {
  return lines.length === 0 ? [] : [`$scope module ${name} $end`, ...lines, '$upscope $end'];
}

function changeOf(digits: string, code: string): string {
  return digits.length === 1 ? `${digits}${code}` : `b${digits} ${code}`;
}

function codeOf(index: number): string {
  const last = String.fromCharCode(FIRST_DIGIT + (index % DIGITS));
  return index < DIGITS ? last : codeOf(Math.floor(index / DIGITS)) + last;
}

/** A name ends at white space, and may not look like a keyword. */
function referenceOf(name: string): string {
  return name.replace(/[^!-~]|^\$/gu, '_');
}
