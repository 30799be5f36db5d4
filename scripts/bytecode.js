// V8's bytecode for a bundle, which spares a run the compiling of the functions that it holds.
import { EventEmitter, once } from 'node:events';
import { createRequire } from 'node:module';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';

/** Of every function. The flag is put back because the bytecode records the flags. */
export function wholeBytecode(source, filename) {
  setFlagsFromString('--no-lazy');
  const script = new Script(source, { filename });
  setFlagsFromString('--lazy');
  return script.createCachedData();
}

/** Of the worker's functions that these checks call. To load the others too would cost each run more than it saves. */
export async function trainedBytecode(source, filename, checks) {
  const reports = new EventEmitter();
  const parentPort = new EventEmitter();
  parentPort.postMessage = ({ kind }) => ['progress', 'sofar'].includes(kind) || reports.emit('end');
  const standIns = {
    'node:worker_threads': { parentPort, workerData: { isHelper: false } },
    'node:v8': { setFlagsFromString() {} },
  };
  const require = createRequire(filename);
  const script = new Script(source, { filename });
  script.runInThisContext()((name) => standIns[name] ?? require(name), filename);
  for (const options of checks) {
    parentPort.emit('message', { task: 'check', options: { ...options, threads: 1 }, deadline: Date.now() + 10_000 });
    await once(reports, 'end');
  }
  return script.createCachedData();
}
