import { PhraseStage } from '#src/live/stage.js';

/** Evaluates code in this thread, and gives the phrase with its notes as `[pitch, at, duration]`. */
export async function evaluate(interpreter, code, setting = {}) {
  const stage = new PhraseStage(setting);
  await interpreter.evaluate(code, stage);
  const played = stage.phrase.events.filter(({ type }) => type === 'note');
  const notes = played.map(({ pitch, at, duration }) => [pitch, at, duration]);
  return { ...stage.phrase, played, notes, pitches: played.map(({ pitch }) => pitch) };
}
