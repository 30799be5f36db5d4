import { listOf } from '../base/collections.js';
import { usageError } from '../base/diagnostic.js';
import { decodeText } from '../base/files/decode.js';
import { readFile } from '../base/files/file-system.js';
import type { ClaimResult } from '../base/result/identity.js';
import { proveClaims } from '../prove/identity/prove.js';
import type { TaskContext } from './context.js';
import { Overlay } from './input/overlay.js';
import type { ProveOptions } from './options/commands.js';

export function proveTask(options: ProveOptions, context: TaskContext<ClaimResult[]>): ClaimResult[] {
  const fileSystem = new Overlay(context.fileSystem);
  const files = listOf(options.files).map((source, i) => fileSystem.add(source, `claims${i + 1}.eq`));
  const sources = files.map((file) => ({ file, text: decodeText(readFile(fileSystem, file)) }));
  const typed = listOf(options.text);
  if (typed.length > 0) sources.push({ file: '<text>', text: typed.join('\n') });
  if (sources.length === 0) throw usageError('prove needs a file, or a claim after -e');
  return proveClaims(sources, { seconds: context.budget.secondsLeft, onResults: context.sofar });
}
