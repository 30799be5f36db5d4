import { dirname } from 'node:path';
import { InputError, usageError, type Diagnostic } from '../../base/diagnostic.js';
import type { Source } from '../../base/files/file-system.js';
import { resolveRevision } from '../../base/git/git.js';
import { RevisionFiles } from '../../base/git/revision-files.js';
import type { Design } from '../../graph/design.js';
import type { Workspace } from '../context.js';
import { readDesign, type DesignRequest } from './read-design.js';

/** Reads a design with all its libraries, includes and tables as they were at a git revision. */
export async function readAtRevision(name: string, request: DesignRequest, workingCopy: Workspace): Promise<Design> {
  const sources = [request.source, ...(request.moreSources ?? [])];
  const [file] = sources;
  if (typeof file !== 'string') throw usageError('--against needs the path of a file');
  const old = new RevisionFiles(resolveRevision(dirname(file), name), workingCopy);
  const files = workingCopy.alsoWatch?.(old, dirname(file), name) ?? old;
  const renames: Diagnostic[] = [];
  // What has been added since then cannot be part of the old design.
  const asItWas = <Path extends Source>(path: Path): (Path | string)[] => {
    if (typeof path !== 'string' || files.kind(path) !== undefined) return [path];
    const kind = workingCopy.kind(path);
    if (kind === undefined) return [path];
    const former = kind === 'file' ? old.formerPath(path) : undefined;
    if (former !== undefined) renames.push({ code: 'renamed-file', message: `at '${name}', ${path} is ${former}` });
    return former === undefined ? [] : [former];
  };
  const [source, ...moreSources] = sources.flatMap(asItWas);
  if (source === undefined) {
    const advice =
      "check it against a spec file or choose a revision that has it; if it was renamed, 'git add' both names";
    throw new InputError({
      code: 'new-file',
      message: `${file} is new: it does not exist at '${name}'; ${advice}`,
      file,
    });
  }
  try {
    const [libs, includes] = [request.libs.flatMap(asItWas), request.includes.flatMap(asItWas)];
    const design = await readDesign({ ...request, source, moreSources, libs, includes }, files);
    const shared = [...old.unversioned].map((path) => ({
      code: 'outside-repository',
      message: `${path} is outside the repository, so both sides use it as it is now`,
    }));
    return {
      ...design,
      warnings: [
        ...design.warnings.map((warning) => ({ ...warning, message: `at '${name}': ${warning.message}` })),
        ...renames,
        ...shared,
      ],
    };
  } catch (error) {
    if (error instanceof InputError) error.diagnostic.message = error.message = `at '${name}': ${error.message}`;
    throw error;
  }
}
