// A language that takes all that it can. A session's worker imports this file too.
import { resourceLimits } from 'node:worker_threads';
import { registerLanguage } from 'groovelog/live';

const create = () => ({
  isLooping: true,
  evaluate(code, stage) {
    stage.print(`${resourceLimits.maxOldGenerationSizeMb} MB`);
    const [block, hoard] = [Array.from({ length: 2 ** 12 }), []];
    while (code === 'hoard') hoard.push(block.slice());
  },
  loop(_beat, stage) {
    for (let i = 0; i < 1000; i++) stage.note({ pitch: 60, duration: 1 });
  },
});

registerLanguage({ name: 'greedy', module: import.meta.url, create });
