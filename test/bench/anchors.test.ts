// The long runs edit the provers by their text. These tests notice when that text has moved.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { FAULTS } from '../../bench/planted-faults.js';
import { RULES } from '../../bench/rules.js';

const standsOnce = (file, text) =>
  readFileSync(new URL(`../../src/${file}`, import.meta.url), 'utf8').split(text).length === 2;

test('each planted fault has its place', () => {
  expect(FAULTS.filter(([file, text]) => !standsOnce(file, text))).toEqual([]);
});

test('each counted rule has its condition', () => {
  expect(RULES.filter(([, file, , condition]) => !standsOnce(file, condition))).toEqual([]);
});
