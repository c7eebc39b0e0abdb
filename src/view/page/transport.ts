// Play and pause. While it plays, choosing another commit or undoing carries on from the same beat in
// that state, so two versions can be compared by ear.
import { button, complain } from './dom.js';
import { moment } from './moment.js';
import { AUDIO_RATE } from './protocol.js';
import { type Playhead, Sound } from './sound.js';
import { onUpdate, shown, state, update } from './state.js';

let context: AudioContext | undefined;
let playing: { sound: Sound; key?: string; from: number } | undefined;

export const playhead = (): Playhead | undefined => playing?.sound.playhead;

const position = () => playhead()?.beat ?? playing!.from;

function start(from: number): void {
  playing?.sound.stop();
  context ??= new AudioContext({ sampleRate: AUDIO_RATE });
  void context.resume();
  const run = {
    sound: new Sound(context, shown(), from),
    key: moment.isFresh ? moment.value!.sound : undefined,
    from,
  };
  playing = run;
  void run.sound.ended
    .catch((error) => playing === run && complain(error))
    .then(() => playing === run && stop());
  update();
}

function stop(): void {
  playing?.sound.stop();
  playing = undefined;
  update();
}

export function togglePlay(): void {
  if (!playing) return start(state.cursor.beat);
  update({ cursor: { ...state.cursor, beat: position() } });
  stop();
}

/** Does nothing while it is paused. */
export function seek(beat: number): void {
  if (playing) start(beat);
}

export function showTransport(): void {
  const play = button('play');
  play.onclick = togglePlay;
  onUpdate(() => {
    if (playing && moment.isFresh && !state.isScrubbing) {
      playing.key ??= moment.value!.sound;
      if (playing.key !== moment.value!.sound) start(position());
    }
    play.ariaLabel = playing ? 'Pause' : 'Play';
    play.ariaBusy = String(playing !== undefined && !playhead());
    if (playing) update();
  });
}
