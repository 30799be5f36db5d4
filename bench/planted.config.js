// The tests' settings in the scratch copy of planted.js: no build, transforms kept between runs, and cheap files first.
import { readFileSync } from 'node:fs';
import { BaseSequencer } from 'vitest/node';
import usual from './usual.config.js';

const costs = JSON.parse(readFileSync('costs.json', 'utf8'));
const experimental = { fsModuleCache: true, fsModuleCachePath: 'transforms' };

class CheapestFirst extends BaseSequencer {
  sort(files) {
    return files.toSorted((a, b) => costs[a.moduleId] - costs[b.moduleId]);
  }
}

export default {
  test: {
    sequence: { sequencer: CheapestFirst },
    experimental,
    projects: usual.test.projects.map(({ test }) => ({ test: { ...test, experimental } })),
  },
};
