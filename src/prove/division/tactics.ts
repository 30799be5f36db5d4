import type { Tactic } from '../tactic/tactic.js';

export const DIVISION_TACTICS: readonly Tactic[] = [];
