import { dirname } from 'node:path';
import { InputError, usageError } from '../../base/diagnostic.js';
import { resolveRevision } from '../../base/git/git.js';
import { RevisionFiles } from '../../base/git/revision-files.js';
import type { Design } from '../../graph/design.js';
import type { Workspace } from '../context.js';
import { readDesign, type DesignRequest } from './read-design.js';

/** Reads a design with all its libraries, includes and tables as they were at a git revision. */
export async function readAtRevision(name: string, request: DesignRequest, workingCopy: Workspace): Promise<Design> {
  const file = request.source;
  if (typeof file !== 'string') throw usageError('--against needs the path of a file');
  const old = new RevisionFiles(resolveRevision(dirname(file), name), workingCopy);
  const files = workingCopy.alsoWatch?.(old, dirname(file), name) ?? old;
  if (files.kind(file) === undefined) {
    const message = `${file} is new: it does not exist at '${name}'; check it against a spec file, or choose a revision that has it`;
    throw new InputError({ code: 'new-file', message, file });
  }
  // What has been added since then cannot be part of the old design.
  const isOld = (path: unknown): boolean =>
    typeof path !== 'string' || files.kind(path) !== undefined || workingCopy.kind(path) === undefined;
  try {
    const design = await readDesign(
      { ...request, libs: request.libs.filter(isOld), includes: request.includes.filter(isOld) },
      files,
    );
    const shared = [...old.unversioned].map((path) => ({
      code: 'outside-repository',
      message: `${path} is outside the repository, so both sides use it as it is now`,
    }));
    return {
      ...design,
      warnings: [
        ...design.warnings.map((warning) => ({ ...warning, message: `at '${name}': ${warning.message}` })),
        ...shared,
      ],
    };
  } catch (error) {
    throw error instanceof InputError
      ? new InputError({ ...error.diagnostic, message: `at '${name}': ${error.message}` })
      : error;
  }
}
