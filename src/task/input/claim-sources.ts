import { listOf } from '../../base/collections.js';
import { usageError } from '../../base/diagnostic.js';
import { decodeText } from '../../base/files/decode.js';
import { readFile, type FileSystem } from '../../base/files/file-system.js';
import type { ProveOptions } from '../options/commands.js';
import { Overlay } from './overlay.js';

/** The files of identities, and then the claims that were typed. */
export function claimSources(options: ProveOptions, below: FileSystem): { file: string; text: string }[] {
  const fileSystem = new Overlay(below);
  const files = listOf(options.files).map((source, i) => fileSystem.add(source, `claims${i + 1}.eq`));
  const sources = files.map((file) => ({ file, text: decodeText(readFile(fileSystem, file)) }));
  const typed = listOf(options.text);
  if (typed.length > 0) sources.push({ file: '<text>', text: typed.join('\n') });
  if (sources.length === 0) throw usageError('prove needs a file, or a claim after -e');
  return sources;
}
