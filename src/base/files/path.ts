import { isAbsolute, join, relative, sep } from 'node:path';
import { isReference } from './references.js';

/** The path of `name` as seen from `folder`. `..` stays, because after a symbolic link it does not undo the name before it. */
export function pathIn(folder: string, name: string): string {
  if (isAbsolute(name) || isReference(name)) return name;
  const names = `${folder || '.'}/${name}`.split('/');
  if (sep !== '/' || !names.includes('..')) return join(folder, name);
  return names.filter((each, i) => each !== '.' && (each !== '' || i === 0)).join('/');
}

/** Whether a path is a folder or lies below it, by their names alone. */
export function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== '..' && !isAbsolute(way);
}
