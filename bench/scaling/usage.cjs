// Loaded into each process of a job. It leaves its CPU seconds and peak megabytes in a file, and does so now and then
// because the gate ends its processes by a signal.
const { existsSync, readFileSync, renameSync, writeFileSync } = require('node:fs');
const { isMainThread } = require('node:worker_threads');

/** On Linux, maxRSS starts from the size of the parent. */
function peakKilobytes() {
  const status = '/proc/self/status';
  return existsSync(status)
    ? Number(/VmHWM:\s*(\d+)/.exec(readFileSync(status, 'utf8'))[1])
    : process.resourceUsage().maxRSS;
}

function record() {
  const { userCPUTime, systemCPUTime } = process.resourceUsage();
  const file = `${process.env.USAGE_FOLDER}/${process.pid}`;
  writeFileSync(
    `${file}.tmp`,
    JSON.stringify({ seconds: (userCPUTime + systemCPUTime) / 1e6, megabytes: peakKilobytes() / 1024 }),
  );
  renameSync(`${file}.tmp`, `${file}.json`);
}

if (isMainThread) {
  setInterval(record, 100).unref();
  process.on('exit', record);
}
