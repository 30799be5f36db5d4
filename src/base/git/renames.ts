import { git, type Revision } from './git.js';

const RENAMES = ['-z', '--name-status', '--find-renames', '--diff-filter=R'];

/**
 * The names that a file of the index may have had at a revision, the likeliest first. Git finds a rename by the likeness
 * of two texts, so a file that was renamed and then rewritten is followed one commit at a time.
 */
export function formerNames({ root, commit }: Revision, name: string): string[] {
  const before = (path: string, command: string, ...args: string[]): string[] =>
    follow(path, git(root, [command, ...RENAMES, ...args]).text);
  const staged = before(name, 'diff-index', '--cached', 'HEAD', '--');
  const atHead = staged.at(-1) ?? name;
  const history = ['--follow', '--no-show-signature', '--format=', `${commit}..HEAD`, '--', atHead];
  const committed = before(atHead, 'log', ...history);
  // The revision may be on another branch, which renamed the file itself.
  const direct = before(name, 'diff-index', '--cached', commit, '--');
  return [...committed.reverse(), ...staged, ...direct];
}

/** Each record is "R<likeness>", the old name and the new one; the latest comes first. */
function follow(name: string, records: string): string[] {
  const fields = records.split('\0');
  const names: string[] = [];
  for (let i = 0; i + 2 < fields.length; i += 3) {
    if (fields[i + 2] === (names.at(-1) ?? name)) names.push(fields[i + 1]);
  }
  return names;
}
