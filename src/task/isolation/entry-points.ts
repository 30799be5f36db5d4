import { createRequire } from 'node:module';

/** A built file that runs by itself; package.json says where it is. */
export function entryPoint(name: 'worker' | 'process'): string {
  return createRequire(import.meta.url).resolve(`#${name}`);
}
