import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { casesIn } from '../support/cases.js';
import { compare } from '../support/compare.js';
import { ROOT } from '../support/folder.js';

describe.each(['examples', 'test/cases/pairs'])('%s', (folder) => {
  test.each(casesIn(join(ROOT, folder)))('$name is $expected', async ({ spec, latency, expected }) => {
    expect((await compare({ spec, latency, timeout: 300 })).verdict).toBe(expected);
  });
});
