import { proveClaims } from '../identity/prove.js';
import type { ClaimResult } from '../identity/result.js';
import { decodeText } from '../input/decode.js';
import { readFile } from '../input/file-system.js';
import { usageError } from './bindings.js';
import { listOf, type ProveOptions } from './options.js';
import { Overlay } from './sources.js';
import type { TaskContext } from './task.js';

export async function proveTask(options: ProveOptions, context: TaskContext<ClaimResult[]>): Promise<ClaimResult[]> {
  const fileSystem = new Overlay(context.fileSystem);
  const files = listOf(options.files).map((source, i) => fileSystem.add(source, `claims${i + 1}.eq`));
  const sources = files.map((file) => ({ file, text: decodeText(readFile(fileSystem, file)) }));
  const typed = listOf(options.text);
  if (typed.length > 0) sources.push({ file: '<text>', text: typed.join('\n') });
  if (sources.length === 0) throw usageError('prove needs a file, or a claim after -e');
  return proveClaims(sources, { seconds: context.budget.secondsLeft, onResults: context.sofar });
}
