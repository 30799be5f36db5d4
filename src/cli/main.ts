// The thread starts first, so that it warms up while the command line is loaded and read.
import { startThread } from '../task/isolation/pool.js';

const args = process.argv.slice(2);
if (['check', 'prove', 'eval', 'explain', 'solve', 'verify'].includes(args[0])) startThread();
void import('./program.js').then(({ main }) => main(args));
