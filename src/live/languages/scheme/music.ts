// The procedures that play, and those that reach the session's outputs and parameters.
import {
  BEND,
  bendBytes,
  CENTRE,
  CONTROLLER,
  NOTE_OFF,
  NOTE_ON,
  PROGRAM,
} from '../../../score/formats/midi/messages.js';
import { MAX_BPM, MIN_BPM } from '../../../time/bpm.js';
import type { StageRequest } from '../../language.js';
import { expected, itemsOf, real, textOf, toReal, whole } from './arguments.js';
import { lips } from './lips.js';
import { MINUTE_MS, type Timeline } from './timeline.js';
import { float, isNumber, isString, listOf, nameOf, nativesOf, symbol } from './values.js';

const DAY_MS = 86_400_000;
const SEMITONES = 'c d ef g a b';

const dataByte = (value: unknown, what: string) => whole(value, what, 0, 127);
const wordOf = (value: unknown) => (isString(value) ? value.__string__ : nameOf(value));

function pitchNamed(name: unknown, octave: number): number {
  const [, letter, signs = '', own] = /^([a-g])([#+sb-]*)(\d)?$/i.exec(wordOf(name) ?? '') ?? [];
  if (!letter) expected('a note name such as c, f# or bb3', name);
  const flats = signs.replace(/[#+s]/gi, '').length;
  const step = SEMITONES.indexOf(letter.toLowerCase()) + signs.length - 2 * flats;
  const pitch = 12 * (Number(own ?? octave) + 1) + step;
  return pitch >= 0 && pitch <= 127 ? pitch : expected('a note within MIDI pitches 0 to 127', name);
}

function random(limit: unknown, fraction: number): unknown {
  const size = limit === undefined ? 1 : toReal(limit);
  if (!(size > 0 && size <= Number.MAX_SAFE_INTEGER))
    expected('a number above 0 and below 2^53', limit);
  const isWhole = isNumber(limit) && /^\d+$/.test(limit.toString());
  return isWhole ? BigInt(Math.floor(fraction * size)) : float(fraction * size);
}

/** `now` gives the timeline of the evaluation that is running. */
export function musicProcedures(now: () => Timeline) {
  let settings = { octave: 4, velocity: 80, channel: 0 };
  const set = (change: Partial<typeof settings>) => void (settings = { ...settings, ...change });

  const octaveOf = (value: unknown) =>
    value === undefined ? settings.octave : whole(value, 'an octave', -1, 9);
  const pitchOf = (value: unknown) =>
    wordOf(value) === undefined ? dataByte(value, 'a pitch') : pitchNamed(value, settings.octave);
  const velocityOf = (value: unknown) =>
    value === undefined ? settings.velocity : dataByte(value, 'a velocity');
  const msOf = (value: unknown) =>
    value === undefined ? MINUTE_MS / now().tempo : real(value, 'milliseconds', 0, DAY_MS);

  function play(chords: unknown[][], loudness: unknown, duration: unknown): void {
    const pitches = chords.map((chord) => chord.map(pitchOf));
    const note = { velocity: velocityOf(loudness), ms: msOf(duration), channel: settings.channel };
    for (const chord of pitches) {
      const at = now().take(note.ms);
      for (const pitch of chord) now().add(at, { ...note, pitch });
    }
  }

  function send(place: 'cursor' | 'next', status: number, ...data: number[]): void {
    now().add(now()[place], { bytes: [status | settings.channel, ...data] });
  }

  function bend([amount]: unknown[]): void {
    send('next', BEND, ...bendBytes(whole(amount, 'a bend', -CENTRE, CENTRE - 1)));
  }

  function setTempo([tempo]: unknown[]): void {
    const bpm = real(tempo, 'a tempo', MIN_BPM, MAX_BPM);
    now().add(now().next, { bpm });
    now().tempo = bpm;
  }

  /** For `together`: goes back to a mark, or on to `end` with its settings. Gives the time that it left. */
  function returnTo([mark, end]: unknown[]): unknown {
    const saved = mark as { at: number; settings: typeof settings };
    const left = now().next;
    now().moveTo(end === undefined ? saved.at : Math.max(saved.at, toReal(end)));
    settings = saved.settings;
    return float(left);
  }

  const request = (command: StageRequest, argument?: string) =>
    now().stage.request(command, argument);
  const portOf = (port: unknown) => wordOf(port) ?? String(whole(port, 'a port', 0, 1023));
  const parameterOf = (name: unknown) => wordOf(name) ?? expected("a parameter's name", name);

  function setParameter([name, value]: unknown[]): void {
    const number = typeof value === 'boolean' ? Number(value) : toReal(value);
    if (!Number.isFinite(number)) expected('a finite number', value);
    now().stage.setParameter(parameterOf(name), number);
  }

  function listParameters(): unknown {
    const all = now().stage.parameters();
    return listOf(all.map(({ name, value }) => listOf([symbol(name), lips.box(value)])));
  }

  // prettier-ignore
  return nativesOf({
    'play-note': [1, 3, ([pitch, velocity, ms]) => play([[pitch]], velocity, ms)],
    'play-chord': [1, 3, ([pitches, velocity, ms]) => play([itemsOf(pitches)], velocity, ms)],
    'play-seq': [1, 3, ([pitches, velocity, ms]) => play(itemsOf(pitches).map((each) => [each]), velocity, ms)],
    'play-rest': [0, 1, ([ms]) => play([[]], undefined, ms)],
    'note-on': [1, 2, ([pitch, velocity]) => send('cursor', NOTE_ON, pitchOf(pitch), velocityOf(velocity))],
    'note-off': [1, 1, ([pitch]) => send('cursor', NOTE_OFF, pitchOf(pitch), 0)],
    'program-change': [1, 1, ([program]) => send('next', PROGRAM, dataByte(program, 'a program'))],
    'control-change': [2, 2, ([cc, value]) => send('next', CONTROLLER, dataByte(cc, 'a controller'), dataByte(value, 'a value'))],
    'pitch-bend': [1, 1, bend],
    'sleep-ms': [1, 1, ([ms]) => now().sleep(msOf(ms))],
    '%mark': [0, 0, () => ({ at: now().next, settings })],
    '%return-to': [1, 2, returnTo],

    'set-tempo': [1, 1, setTempo],
    'set-octave': [1, 1, ([octave]) => set({ octave: whole(octave, 'an octave', 0, 9) })],
    'set-velocity': [1, 1, ([velocity]) => set({ velocity: dataByte(velocity, 'a velocity') })],
    'set-channel': [1, 1, ([channel]) => set({ channel: whole(channel, 'a channel', 0, 15) })],
    tempo: [0, 0, () => now().tempo],
    octave: [0, 0, () => settings.octave],
    velocity: [0, 0, () => settings.velocity],
    channel: [0, 0, () => settings.channel],
    note: [1, 2, ([name, octave]) => pitchNamed(name, octaveOf(octave))],
    random: [0, 1, ([limit]) => random(limit, now().stage.random())],

    'midi-list': [0, 0, () => request('list')],
    'midi-open': [1, 1, ([port]) => request('midi', portOf(port))],
    'midi-virtual': [0, 1, ([name]) => request('virtual', name === undefined ? name : textOf(name))],
    'midi-panic': [0, 0, () => request('panic')],
    'tsf-load': [1, 1, ([path]) => request('sf', textOf(path))],
    param: [1, 1, ([name]) => now().stage.parameter(parameterOf(name))],
    'param!': [2, 2, setParameter],
    'param-list': [0, 0, listParameters],

    // A replay must give the same values, so R7RS's clock is the evaluation's own time.
    'current-second': [0, 0, () => float(now().cursor / 1000)],
    'current-jiffy': [0, 0, () => Math.round(now().cursor)],
    'jiffies-per-second': [0, 0, () => 1000],
  });
}
