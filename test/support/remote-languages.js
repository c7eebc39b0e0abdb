// Two languages for the tests of the servers. A session's worker imports this file too, so it is JavaScript.
import { registerLanguage } from '#src/live/registry.js';

/** A number plays that pitch, `hang` never ends, and anything else is printed. */
const create = () => ({
  isAtomic: true,
  evaluate(code, stage) {
    if (code === 'hang') Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
    if (/^\d+$/.test(code)) stage.note({ pitch: Number(code), duration: 0.1 });
    else stage.print(`${code}\n`);
  },
});

registerLanguage({ name: 'echo', module: import.meta.url, isSandboxed: true, create });
registerLanguage({ name: 'unsafe', module: import.meta.url, create });
