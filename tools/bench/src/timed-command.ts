import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { secondsFor } from './report.js';

const CLI = fileURLToPath(new URL('../../../apps/cli/bin/tapwright.js', import.meta.url));
/** Linux's own high-water mark. Node's maxRSS would start at that of this process. */
const REPORT_MEMORY =
  'data:text/javascript,import fs from "node:fs";' +
  'process.on("exit",()=>console.error(fs.readFileSync("/proc/self/status","utf8")))';

export function measureCommand(
  scratch: string,
  line: string,
  runs: number,
): { seconds: number; megabytes: number } {
  let megabytes = 0;
  const seconds = secondsFor(() => {
    const args = ['--import', REPORT_MEMORY, CLI, ...line.split(' ')];
    const { status, stderr } = spawnSync(process.execPath, args, {
      cwd: scratch,
      encoding: 'utf8',
    });
    if (status !== 0) throw new Error(`tapwright ${line}: ${stderr}`);
    megabytes = Math.round(Number(/VmHWM:\s*(\d+)/.exec(stderr)?.[1]) / 1024);
  }, runs);
  return { seconds, megabytes };
}

/** A row of the label, and the seconds and peak megabytes of a command. */
export function timeCommand(
  scratch: string,
  label: string,
  line: string,
  runs = 3,
): (string | number)[] {
  const { seconds, megabytes } = measureCommand(scratch, line, runs);
  return [label, seconds.toFixed(1), megabytes];
}
