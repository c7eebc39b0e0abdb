import { LiveSession } from 'groovelog/live';

const evaluating = (language, codeOf) => ({
  size: 100,
  unit: 'evaluations',
  async run(evaluations) {
    const session = await LiveSession.open({ language, output: 'null', soundFont: 'builtin' });
    for (let i = 0; i < evaluations; i++) await session.evaluate(codeOf(i));
    await session.close();
  },
});

export const jobs = {
  'live Alda': evaluating('alda', (i) => `riff${i} = c16 d e f\npiano: riff${i}`),
  'live Joy': evaluating('joy', (i) => `riff${i} == [c d e f] ; riff${i} play`),
  'live Scheme': evaluating('scheme', (i) => `(define p${i} 60) (play-chord (list p${i} 64))`),
  'live Bog': evaluating(
    'bog',
    (i) => `:def a event(kick, 36, 0.9, T) :- every(T, ${1 + (i % 4)}).`,
  ),
};
