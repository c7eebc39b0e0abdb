import { execFileSync } from 'node:child_process';
import { chromium } from 'playwright-core';
import { startGroovelog } from './processes.ts';
import { until } from './until.ts';

const QUIET = ['quic', 'background-networking', 'component-update', 'sync', 'gpu'];

export function launchBrowser() {
  const executablePath = execFileSync('sh', ['-c', 'command -v chromium']).toString().trim();
  return chromium.launch({ executablePath, args: QUIET.map((name) => `--disable-${name}`) });
}

/** Runs `groovelog view`. `stop` gives its exit status. */
export async function startView(project, ...args) {
  const run = startGroovelog('view', project, ...args);
  await until(() => run.stdout.endsWith('\n') || run.child.exitCode !== null);
  if (!run.stdout) throw new Error(run.stderr);
  const url = new URL(run.stdout.trim());
  const token = url.searchParams.get('token');
  const ask = (name, parameters = {}) =>
    fetch(new URL(`/api/${name}?${new URLSearchParams(parameters).toString()}`, url));
  const post = (action, headers = {}) =>
    fetch(new URL('/api/act', url), {
      method: 'POST',
      headers: { 'X-Groovelog-Token': token, ...headers },
      body: typeof action === 'string' ? action : JSON.stringify(action),
    });
  const get = async (name, parameters) => (await ask(name, parameters)).json();
  return { run, url, ask, get, post, stop: () => (run.child.kill('SIGINT'), run.ended) };
}

/** Resolves when the arrangement shows the answer to its newest question, and has for two frames. */
export async function settle(page) {
  const frame = () => page.evaluate(() => new Promise((resolve) => requestAnimationFrame(resolve)));
  for (let calm = 0; calm < 2;) {
    await frame();
    calm = (await page.getAttribute('#stage', 'aria-busy')) === 'false' ? calm + 1 : 0;
  }
}
