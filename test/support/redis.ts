import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { until } from './until.ts';
import { scratch } from './scratch.ts';

/** A loopback port that was ours a moment ago. */
export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Starts a Redis of the test's own, which stores nothing. */
export async function startRedis(port, ...options) {
  port ??= await freePort();
  const args = [
    '--port',
    port,
    '--bind',
    '127.0.0.1',
    '--save',
    '',
    '--dir',
    scratch(),
    ...options,
  ];
  const child = spawn('redis-server', args.map(String), { stdio: ['ignore', 'pipe', 'inherit'] });
  const closed = once(child, 'close');
  let log = '';
  child.stdout.on('data', (text) => (log += text));
  const stop = () => (child.kill('SIGKILL'), closed);
  process.on('exit', () => void stop());
  await until(() => log.includes('Ready to accept'), 'redis-server');
  return { port, url: `redis://127.0.0.1:${port}`, stop };
}
