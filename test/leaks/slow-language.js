// A language whose thread is still loading it when the test aborts.
import { existsSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { isMainThread } from 'node:worker_threads';
import { registerLanguage } from 'groovelog/live';

if (!isMainThread) {
  const folder = process.env.SLOW_LANGUAGE;
  writeFileSync(`${folder}/loading`, '');
  while (!existsSync(`${folder}/aborted`)) await sleep(5);
  await sleep(100);
  writeFileSync(`${folder}/loaded`, '');
}

const create = () => ({ evaluate() {} });
registerLanguage({ name: 'slow', module: import.meta.url, extensions: ['.slow'], create });
