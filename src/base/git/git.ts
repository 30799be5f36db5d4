import { spawnSync } from 'node:child_process';
import { realpathSync } from 'node:fs';
import { InputError } from '../diagnostic.js';
import { isInside } from '../files/path.js';
import { limitError, LIMITS } from '../limits.js';

/**
 * Git sets some of these for a hook. They name the hook's repository, perhaps by a relative path, and would override `-C`.
 * `git rev-parse --local-env-vars` lists them, beside settings that hold for any repository.
 */
const REPOSITORY_VARIABLES = [
  'GIT_DIR',
  'GIT_WORK_TREE',
  'GIT_IMPLICIT_WORK_TREE',
  'GIT_INDEX_FILE',
  'GIT_PREFIX',
  'GIT_COMMON_DIR',
  'GIT_OBJECT_DIRECTORY',
  'GIT_ALTERNATE_OBJECT_DIRECTORIES',
  'GIT_GRAFT_FILE',
  'GIT_SHALLOW_FILE',
];

export interface GitAnswer {
  ok: boolean;
  output: Buffer;
  /** The output as text, without its final newline. */
  text: string;
  complaint: string;
}

/** Runs git in a folder, with no shell between. */
export function git(folder: string, args: readonly string[]): GitAnswer {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !REPOSITORY_VARIABLES.includes(name)));
  const { error, status, stdout, stderr } = spawnSync('git', ['--literal-pathspecs', '-C', folder, ...args], {
    env: { ...env, GIT_TERMINAL_PROMPT: '0' },
    stdio: ['ignore', 'pipe', 'pipe'],
    maxBuffer: LIMITS.fileSize.most,
  });
  if (error !== undefined && 'code' in error && error.code === 'ENOBUFS') throw limitError('fileSize');
  if (error !== undefined) {
    throw new InputError({ code: 'git-failed', message: `--against needs git, which did not run: ${error.message}` });
  }
  return {
    ok: status === 0,
    output: stdout,
    get text() {
      return stdout.toString().replace(/\n$/, '');
    },
    complaint: stderr.toString().trim().split('\n')[0],
  };
}

export interface Revision {
  /** The top folder of the working tree. */
  root: string;
  commit: string;
}

/**
 * The commit that a revision names for the files of a folder. A submodule has the commit that the repository around it
 * records, unless `home`, where the revision was named, is inside that submodule.
 */
export function resolveRevision(folder: string, revision: string, home = process.cwd()): Revision {
  const root = outerRoot(rootOf(folder), realpathSync.native(home));
  const verify = (name: string): GitAnswer => git(root, ['rev-parse', '--verify', '--quiet', name]);
  // In `:/text` a suffix would become part of the text, so the name is resolved before it is peeled.
  // Git before 2.30 has no way to say that a name with a dash in front is no option.
  const object = revision.startsWith('-') ? undefined : verify(revision);
  const commit = object?.ok && /^[0-9a-f]+$/.test(object.text) ? verify(`${object.text}^{commit}`) : undefined;
  if (commit?.ok) return { root, commit: commit.text };
  if (git(root, ['rev-parse', '--is-shallow-repository']).text === 'true') {
    const advice =
      "run 'git fetch --unshallow' and fetch its branch, or on GitHub set 'fetch-depth: 0' for actions/checkout";
    throw new InputError({
      code: 'shallow-clone',
      message: `this clone is shallow and has no revision '${revision}'; ${advice}`,
    });
  }
  const message = `git knows no revision '${revision}'; check its spelling with 'git branch --all', or get it with 'git fetch'`;
  throw new InputError({ code: 'unknown-revision', message });
}

function rootOf(folder: string): string {
  const top = git(folder, ['rev-parse', '--show-toplevel']);
  if (top.ok) return top.text;
  const message = `--against needs the design to be in a git repository, but in ${folder} git says: ${top.complaint}`;
  throw new InputError({ code: 'not-a-repository', message });
}

function outerRoot(root: string, home: string): string {
  if (isInside(root, home)) return root;
  const outer = git(root, ['rev-parse', '--show-superproject-working-tree']).text;
  return outer === '' ? root : outerRoot(outer, home);
}
