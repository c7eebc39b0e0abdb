import { readFileSync } from 'node:fs';

/** Of this process. On Linux, `maxRSS` starts at the size of the parent, which would hide any smaller peak. */
export function peakMegabytes() {
  if (process.platform !== 'linux') return process.resourceUsage().maxRSS / 1024;
  return Number(/VmHWM:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1]) / 1024;
}
