// The entry of a child process. Its own thread stays free, so that it can watch the memory and notice that its parent is gone.
import type { Job } from './protocol.js';
import { ThreadRunner } from './thread.js';

const thread = new ThreadRunner();

process.on('message', (job: Job) => {
  process.chdir(job.folder);
  thread.start(job, (report) => process.send!(report));
});
// A signal is the one way out that does not wait for a busy thread.
process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
// Ctrl-C reaches the whole process group, but what follows is the parent's to decide.
process.on('SIGINT', () => undefined);
