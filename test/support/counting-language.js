// A user's language, which is neither atomic nor sandboxed. A session's worker imports this file too.
import { registerLanguage } from 'groovelog/live';

function create() {
  let total = 0;
  let step = 0;
  const words = {
    play: (stage) => stage.note({ pitch: total, duration: 1 }),
    print: (stage) => stage.print(String(total)),
    dice: (stage) => (total += Math.floor(stage.random() * 1e6)),
    knob: (stage) => (total += stage.parameter('knob')),
    loop: () => (step = total),
    fail: () => JSON.parse('{'),
    hang: () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0),
    exit: () => process.exit(3),
    log: () => console.log('noise'),
    flood: (stage) => Array.from({ length: 200_001 }, () => stage.extend({ at: 0 })),
    shout: (stage) => stage.print('x'.repeat(2 ** 20 + 1)),
    nag: (stage) => Array.from({ length: 65 }, () => stage.request('panic')),
    far: (stage) => stage.extend({ at: 100_001 }),
  };
  return {
    get isLooping() {
      return step > 0;
    },
    evaluate(code, stage) {
      for (const word of code.trim().split(' ')) {
        if (word in words) words[word](stage);
        else total += Number(word);
      }
    },
    loop(beat, stage) {
      if (step === 13 && beat >= 20) throw new Error('unlucky');
      for (let i = 0; i < (step > 127 ? 1025 : 1); i++)
        stage.note({ pitch: step % 128, duration: 0.5 });
    },
  };
}

registerLanguage({ name: 'count', module: import.meta.url, extensions: ['.count'], create });
