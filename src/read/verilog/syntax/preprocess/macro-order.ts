import type { At, SourceDiagnostic } from '../../source-error.js';
import type { SourceFile } from './files.js';

/** A conditional that found its macro undefined. */
interface Miss {
  file: SourceFile;
  at: At;
  warn(problem: SourceDiagnostic): void;
}

/** Warns of the conditionals that would go the other way if the files were read in another order. */
export class MacroOrder {
  private readonly earlier = new Map<string, Miss[]>();
  /** Those of the file that is being read, with its includes. */
  private readonly present = new Map<string, Miss[]>();

  missed(name: string, miss: Miss): void {
    add(this.present, name, miss);
  }

  defined(name: string, file: SourceFile): void {
    report(
      name,
      this.earlier.get(name)?.filter((miss) => miss.file !== file) ?? [],
      `${file.path}, which is read later,`,
    );
    this.earlier.delete(name);
  }

  /** `rival` names an earlier file whose definition this one did not see. A guard, or a default, waits for no later one. */
  endFile(isDefined: (name: string) => boolean, rival: (name: string) => string | undefined): void {
    for (const [name, misses] of this.present) {
      const path = rival(name);
      if (path !== undefined) report(name, misses, `${path}, another file of a library folder,`);
      else if (!isDefined(name)) for (const miss of misses) add(this.earlier, name, miss);
    }
    this.present.clear();
  }
}

function add(misses: Map<string, Miss[]>, name: string, miss: Miss): void {
  if (!misses.get(name)?.push(miss)) misses.set(name, [miss]);
}

function report(name: string, misses: readonly Miss[], definer: string): void {
  const message = `\`${name} is undefined here, but ${definer} defines it; pass -D ${name} if it should count`;
  for (const { at, warn } of misses) warn({ code: 'macro-order', message, at });
}
