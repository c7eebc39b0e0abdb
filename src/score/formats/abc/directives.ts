// Lines that start with %%, and I: fields. Those about typesetting and accompaniment are passed over.
import { quote } from '../../../errors.js';
import type { Controller } from '../../model.js';
import { bendOf } from '../midi/messages.js';
import { midiPitch, parsePitch } from './pitch.js';
import { decodeEscapes } from './text.js';
import type { Tune } from './tune.js';
import type { Passage } from './written.js';

export function readDirective(tune: Tune, { text, offset }: Passage): void {
  const [start, name = ''] = /^([\w-]*)[\s=]*/.exec(text)!;
  const value = text.slice(start.length).trim();
  let isUnderstood = true;
  switch (name) {
    case 'MIDI':
      // The inline form can hold several, as in `[I:MIDI=channel 2 MIDI=program 40]`.
      for (const each of value.split(/\bMIDI[\s=]*/))
        isUnderstood = readMidi(tune, each.trim().split(/\s+/), offset) && isUnderstood;
      break;
    case 'propagate-accidentals':
      if (value === 'not' || value === 'octave' || value === 'pitch')
        tune.change({ propagation: value });
      else isUnderstood = false;
      break;
    case 'octave':
      isUnderstood = /^[+-]?\d$/.test(value);
      if (isUnderstood) tune.change({ octave: Number(value) });
      break;
    case 'linebreak':
      tune.breaksAtBang = value.includes('!');
      break;
    case 'abc-copyright':
      if (value)
        (tune.section === 'file' ? tune.fileMetadata : tune.metadata).copyright ??=
          decodeEscapes(value);
      break;
    case 'abc-include':
      tune.source.warn('abc-include is not followed: no other file is read', offset);
      break;
  }
  if (!isUnderstood)
    tune.source.warn(`${quote(text)} was not understood, and was left out`, offset);
}

const isWithin = (value: number, least: number, most: number) =>
  Number.isInteger(value) && value >= least && value <= most;
const isData = (value: number) => isWithin(value, 0, 127);

/** False for a command that is known and has the wrong values. */
function readMidi(tune: Tune, [command = '', ...words]: string[], offset: number): boolean {
  // Adding 0 turns -0 into 0.
  const [a = NaN, b = NaN, c = NaN, d = 1] = words.slice(0, 4).map((word) => Number(word) + 0);
  const add = (control: Controller) => tune.addControl(control, offset);
  // These are for the accompaniment, which is not played.
  if (words[0] === 'bass' || words[0] === 'chord') return true;

  switch (command) {
    case 'program':
      return Number.isNaN(b) ? setProgram(tune, a, offset) : setProgram(tune, b, offset, a);
    case 'voice':
      return readVoice(tune, words, offset);
    case 'channel':
      if (!isWithin(a, 1, 16)) return false;
      tune.change({ channel: a - 1 });
      break;
    case 'transpose':
    case 'rtranspose':
      if (!isWithin(a, -127, 127)) return false;
      tune.change({
        midiTranspose: a + (command === 'transpose' ? 0 : tune.setting.midiTranspose),
      });
      break;
    case 'control':
      if (!isData(a) || !isData(b)) return false;
      add({ time: 0, type: 'controller', controller: a, value: b });
      break;
    case 'pitchbend':
      // abc2midi sends the two bytes in the order given, so the low one is first.
      if (!isData(a) || !isData(b)) return false;
      add({ time: 0, type: 'pitchBend', value: bendOf(a, b) });
      break;
    case 'beat':
      if (![a, b, c].every(isData) || !isWithin(d, 1, 127)) return false;
      tune.change({ stress: { first: a, strong: b, weak: c, period: d } });
      break;
    case 'drummap': {
      const written = parsePitch(words[0] ?? '');
      if (!written || !isData(b)) return false;
      (tune.current ?? tune).drums.set(midiPitch(written), b);
      break;
    }
    case 'nobarlines':
      tune.change({ propagation: 'not' });
      break;
  }
  return true;
}

/** Before any voice, a channel says which voice is meant. */
function setProgram(tune: Tune, program: number, offset: number, channel?: number): boolean {
  if (!isData(program) || !isWithin(channel ?? 1, 1, 16)) return false;
  if (channel !== undefined && !tune.current) tune.channelPrograms.set(channel - 1, program);
  else tune.addControl({ time: 0, type: 'program', program }, offset);
  return true;
}

/** The standard's `%%MIDI voice [ID] instrument=n`, which counts from 1. */
function readVoice(tune: Tune, words: string[], offset: number): boolean {
  const instrument = words.find((word) => word.startsWith('instrument='));
  if (!instrument) return true;
  const program = Number(instrument.split('=')[1]) - 1;
  const { current, hasMusicSinceVoice } = tune;
  if (!words[0]!.includes('=')) tune.select(words[0]!, offset);
  const isUnderstood = setProgram(tune, program, offset);
  Object.assign(tune, { current, hasMusicSinceVoice });
  return isUnderstood;
}
