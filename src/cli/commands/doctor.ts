import { checkInstallation } from '../../demo/doctor.js';
import { type OutputOptions, report } from '../output.js';
import { version } from '../version.js';

export async function run(options: OutputOptions): Promise<void> {
  const { backend, checks } = await checkInstallation();
  const ok = checks.every(({ status }) => status !== 'failed');
  const platform = `${process.platform} ${process.arch}`;
  report(options, { ok, version, node: process.version, platform, backend, checks }, () => [
    `groovelog ${version}, Node ${process.version}, ${platform}`,
    ...checks.map(({ name, status, detail }) => `${status.padEnd(8)}${name.padEnd(11)}${detail}`),
  ]);
  if (!ok) process.exitCode = 1;
}
