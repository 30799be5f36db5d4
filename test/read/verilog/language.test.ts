import { describe, expect, test } from 'vitest';
import { CONSTRUCTS } from './constructs.js';
import { everyInput, inTop, outputsOf, read } from './read.js';

describe.each(Object.entries(CONSTRUCTS))('%s', (_group, cases) => {
  test.each(Object.entries(cases))('%s', (_name, [text, expected]) => {
    const design = read(inTop(text), { top: 'top' });
    const inputs = [...everyInput(design)];
    const wanted = inputs.map(({ a, b }) => expected(Number(a), Number(b)));
    const digits = wanted.map((value) =>
      typeof value === 'string' ? value : (Number(value) & 0xff).toString(2).padStart(8, '0'),
    );
    expect(inputs.map((values) => outputsOf(design, values).y)).toEqual(digits);
  });
});
