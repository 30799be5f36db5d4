// The specs that come with polyeq. They stand in the folder `@polyeq`, wherever the package is installed.
import { dirname, join } from 'node:path';
import { entryPoint } from '../threads.js';

export const REFERENCES = '@polyeq';
/** No file is there: this is where the variables of the environment are read. */
export const ENVIRONMENT = `${REFERENCES}/.environment`;

export function isReference(path: string): boolean {
  return path.split(/[/\\]/, 1)[0] === REFERENCES;
}

/** The path by which the system, or another program, knows a file. */
export function pathOnDisk(path: string): string {
  if (!isReference(path)) return path;
  const built = dirname(entryPoint('worker'));
  return join(built, 'references', path.slice(REFERENCES.length));
}
