// Each file of semantics/ holds a `spec` and an `impl` under a model-labelled header.
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { compare } from '../../support/compare.js';

const folder = new URL('semantics/', import.meta.url);

test.each(readdirSync(folder))('%s', async (name) => {
  const text = readFileSync(new URL(name, folder), 'utf8');
  const line = /^\/\/ line: (\d+)/m.exec(text)?.[1];
  const result = await compare({ spec: { text } });
  expect(result.verdict).toBe(/^\/\/ expect: (\w+)/.exec(text)![1]);
  expect(result.error?.line).toBe(line && Number(line));
});
