// Makes the notes, chords and rests of a line into sounds of the current voice.
import { numberOf } from './limits.js';
import { isDrum, midiPitch, writtenPitch } from './pitch.js';
import { factorOf } from './rhythm.js';
import { type BarLine, PLAIN_BAR_LINE } from './staff.js';
import type { Tune } from './tune.js';
import { barLength, type Head, type Quarters, type Sound } from './written.js';

export class NoteReader {
  readonly #tune: Tune;
  /** A chord is as long as its first note. */
  #chord: { offset: number; heads: Head[]; factor?: number } | undefined;
  /** The place of an open `{`. */
  #graces: number | undefined;

  constructor(tune: Tune) {
    this.#tune = tune;
  }

  addNote(
    [, accidental, microtone, letter, octaves, length]: RegExpExecArray,
    offset: number,
  ): void {
    const { source, voice, drums, budget } = this.#tune;
    if (microtone) source.warn('microtones were left out', offset);
    const written = writtenPitch(microtone ? '=' : accidental, letter!, octaves!);
    const head = voice.accidentals.headOf(written, voice.setting);
    if (this.#graces !== undefined) return;

    if (isDrum(voice.setting)) {
      const key = midiPitch(written);
      head.pitch = voice.drums.get(key) ?? drums.get(key) ?? head.pitch;
      head.name = undefined;
    }
    const isPlayable = head.pitch >= 0 && head.pitch <= 127;
    if (!isPlayable) source.warn("a note is outside MIDI's range, and was read as a rest", offset);
    const factor = factorOf(length!, source, offset);
    if (!this.#chord) return this.#add(isPlayable ? [head] : [], factor, offset);
    budget.spend(Math.min(1, this.#chord.heads.length), offset);
    if (isPlayable) this.#chord.heads.push(head);
    this.#chord.factor ??= factor;
  }

  addRest(length: string, offset: number): void {
    const factor = factorOf(length, this.#tune.source, offset);
    if (this.#chord) this.#chord.factor ??= factor;
    else if (this.#graces === undefined) this.#add([], factor, offset);
  }

  /** Inside a chord it is for one note, and after it for all. */
  tie(offset: number): void {
    if (this.#graces !== undefined) return;
    const heads = this.#chord?.heads.slice(-1) ?? this.#tune.voice.last?.heads ?? [];
    if (heads.length === 0)
      this.#tune.source.warn('a tie follows no note, and was left out', offset);
    this.#tune.budget.spend(heads.length >> 4, offset);
    for (const head of heads) head.isTied = true;
  }

  breakRhythm(signs: string, offset: number): void {
    const { source, voice } = this.#tune;
    if (this.#graces !== undefined) return;
    if (this.#chord) source.warn('a broken rhythm inside a chord was left out', offset);
    else voice.rhythm.break(signs, offset);
  }

  openChord(offset: number): void {
    if (this.#graces !== undefined) return;
    this.closeAll();
    this.#chord = { offset, heads: [] };
  }

  closeChord(length: string, offset: number): void {
    const { source } = this.#tune;
    const chord = this.#chord;
    if (this.#graces !== undefined) return;
    if (!chord) return source.warn('a ] closes no chord, and was left out', offset);
    this.#chord = undefined;
    if (chord.factor !== undefined)
      this.#add(chord.heads, chord.factor * factorOf(length, source, offset), chord.offset);
  }

  openGraces(offset: number): void {
    this.#tune.source.warn('grace notes were left out', offset);
    this.#graces = offset;
  }

  closeGraces(): void {
    this.#graces = undefined;
  }

  /** Neither a chord nor grace notes can go past a bar line or the end of a line. */
  closeAll(): void {
    const { source } = this.#tune;
    if (this.#graces !== undefined)
      source.warn('a { is not closed, and was ended with its bar', this.#graces);
    this.closeGraces();
    if (!this.#chord) return;
    source.warn('a chord has no ], and was ended with its bar', this.#chord.offset);
    this.closeChord('', this.#chord.offset);
  }

  #add(heads: Head[], factor: number, offset: number): void {
    const { setting, rhythm } = this.#tune.voice;
    rhythm.apply(addSound(this.#tune, heads, setting.unit * factor, offset));
  }
}

function addSound(tune: Tune, heads: Head[], length: Quarters, offset: number): Sound {
  const { voice } = tune;
  const sound: Sound = { kind: 'sound', offset, length, heads, setting: voice.setting };
  const span = voice.staff.addSound(sound, tune.part, tune.markers.splice(0));
  if (heads.length > 0 && !voice.staff.isOverlaid) voice.lyrics.addNote(sound, span, tune.line);
  voice.last = sound;
  tune.hasMusicSinceVoice = true;
  return sound;
}

export function addBarLine({ voice }: Tune, barLine: BarLine): void {
  voice.staff.addBarLine(barLine);
  voice.accidentals.clear();
  voice.rhythm.addBarLine();
  voice.lyrics.addBarLine();
}

/** For `Z4` and `X4`. */
export function addBarRests(tune: Tune, digits: string, offset: number): void {
  const count = digits ? numberOf(digits, tune.source, offset) : 1;
  tune.budget.spend(count, offset);
  for (let bar = 0; bar < count; bar++) {
    if (bar > 0) addBarLine(tune, PLAIN_BAR_LINE);
    addSound(tune, [], barLength(tune.voice.setting.metre), offset);
  }
}
