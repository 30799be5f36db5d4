// `run --report`. This file is loaded only if it is given.
import { checkWithArtifacts } from '../task/supervised/artifacts.js';
import { withdrawPage } from '../task/supervised/unfinished-page.js';
import type { RunResult } from '../base/result/run.js';
import { withAdviceInKeys } from '../project/advice.js';
import type { Checker } from '../project/run-item.js';
import { requireWritable, writeGenerated } from '../report/generated-file.js';
import { checkPage, projectPage, type Entry } from '../report/page/page.js';

export interface ProjectReport {
  /** Decides a check, and keeps its drawings. */
  checker: Checker;
  write(result: RunResult): void;
}

export function projectReport(path: string, config: string): ProjectReport {
  withdrawPage(path, config);
  requireWritable(path);
  // These results name their files as the drawings do: from the project's folder.
  const drawn = new Map<string, Pick<Entry, 'result' | 'artifacts'>>();
  return {
    async checker(options, supervision, name) {
      const checked = await checkWithArtifacts(options, { page: true }, supervision);
      drawn.set(name, { ...checked, result: withAdviceInKeys(checked.result) });
      return checked.result;
    },
    write(result) {
      if ('error' in result) return writeGenerated(path, checkPage({ name: config, result }));
      const entries = result.checks.map((check) => ({
        name: check.name,
        cached: check.cached,
        result: check,
        ...drawn.get(check.name),
      }));
      writeGenerated(path, projectPage(config, entries, result));
    },
  };
}
