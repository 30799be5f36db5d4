// The task that writes a certificate, once the verdict is known.
import type { Stage } from '../../base/result/steps.js';
import type { RecordedClaim } from '../../base/result/verification.js';
import { splitWord } from '../../claim/miter/case-names.js';
import type { Method } from '../../prove/certify/certifier.js';
import { certify } from '../../prove/certify/certify.js';
import { LAST_LINE } from '../../verify/verify.js';
import type { TaskContext } from '../context.js';
import { headOf, LineFile } from './file.js';
import { outputName, statementOf } from './statement.js';

export interface CertifyOptions {
  claim: RecordedClaim;
  /** The file to write, and what to call it. */
  draft: string;
  name: string;
  /** How each output was proved. */
  methods: (readonly [string, Method])[];
  /** As the check was given them. */
  skip: readonly Stage[];
  split: readonly string[];
  /** Of the time that is left, the part for finding steps. */
  share: number;
}

/** The names of the claims that are unchecked. There are none if the draft could not be completed. */
export async function certifyTask(
  options: CertifyOptions,
  context: TaskContext<never>,
): Promise<{ unchecked?: string[] }> {
  const statement = await statementOf(options.claim, context);
  const methods = new Map(options.methods.map(([name, method]) => [outputName(name), method]));
  const { miter } = statement;
  const search = { skip: options.skip, splits: miter && options.split.map((text) => splitWord(miter, text)) };
  const file = new LineFile(options.draft, options.name);
  try {
    headOf(options.claim).forEach((line) => file.write(line));
    const unchecked = await certify(statement, methods, file.write, context.budget.share(options.share), search);
    file.write(LAST_LINE);
    return { unchecked };
  } finally {
    file.close();
  }
}
