// One case in the form that each tool takes. The peers get polyeq's reading of the designs, which is not in their time.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { loadBundle } from '../bundle.js';

export const CLI = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));
/** `explain` also checks the designs, which is of no use here. */
const NO_PROOF = ['simulation', 'algebra', 'gates', 'z3'].flatMap((stage) => ['--skip', stage]);
const { scriptToAiger } = await loadBundle('bench/peers/to-aiger.ts');

export class Question {
  constructor({ script, args, multiplier }, scratch) {
    Object.assign(this, { given: script, args, multiplier, scratch });
  }

  /** The path of the claim in SMT-LIB. A clocked pair has none. */
  script() {
    if (this.given !== undefined) return this.given;
    const file = join(this.scratch, 'claim.smt2');
    if (!this.isTranslated) {
      rmSync(file, { force: true });
      spawnSync(process.execPath, [CLI, 'explain', ...this.args, '--smt', file, ...NO_PROOF]);
    }
    this.isTranslated = true;
    return existsSync(file) ? file : undefined;
  }

  /** The path of a miter in AIGER, whose output can be 1 exactly if the script is satisfiable. */
  miter() {
    const file = join(this.scratch, 'miter.aig');
    writeFileSync(file, scriptToAiger(readFileSync(this.script(), 'utf8')));
    return file;
  }
}
