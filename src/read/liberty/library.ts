import { append } from '../../base/collections.js';
import { lazily } from '../../base/lazily.js';
import type { SourceText, TranslatedModule } from '../translation.js';
import { translateCell } from './cell.js';
import type { Context } from './pins.js';
import { Scanner, type Group } from './syntax.js';

/** The cells of a Liberty file. Each is read when it is asked for, so one that no design uses may hold anything. */
export class CellLibrary {
  private readonly cells = lazily(() => this.index());

  constructor(private readonly source: SourceText) {}

  names(): Iterable<string> {
    return this.cells().keys();
  }

  /** A file should have one at most. */
  modules(name: string, portsOnly: boolean): TranslatedModule[] {
    return (this.cells().get(name) ?? []).map(({ context, group }) => translateCell(context, group, name, portsOnly));
  }

  private index(): Map<string, { context: Context; group: Group }[]> {
    const { source } = this;
    const scanner = new Scanner(source);
    const { groups: libraries } = scanner.file();
    const stray = libraries.find(({ kind, statements }) => kind !== 'library' || statements === undefined);
    if (stray !== undefined || libraries.length === 0)
      source.fail('syntax', "expected 'library (name) {'", stray?.at ?? 0);
    const cells = new Map<string, { context: Context; group: Group }[]>();
    for (const { groups } of libraries.map(({ statements }) => statements!)) {
      const context = { source, scanner, types: groups.filter(({ kind }) => kind === 'type') };
      for (const group of groups) {
        if (group.kind === 'cell' && group.body !== undefined)
          for (const name of group.names) append(cells, name, { context, group });
      }
    }
    return cells;
  }
}
