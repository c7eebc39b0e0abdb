// Directions, chord symbols and changes of sound.
import type { Mark } from '../../notation/sheet.js';
import { decimal } from '../../notation/units.js';
import { element, empty, leaf } from './write-element.js';

// prettier-ignore
const KINDS = new Map(Object.entries({
  '': 'major', maj: 'major', m: 'minor', min: 'minor', aug: 'augmented', '+': 'augmented',
  dim: 'diminished', 5: 'power', 6: 'major-sixth', m6: 'minor-sixth', 7: 'dominant',
  maj7: 'major-seventh', M7: 'major-seventh', m7: 'minor-seventh', min7: 'minor-seventh',
  dim7: 'diminished-seventh', aug7: 'augmented-seventh', m7b5: 'half-diminished', mMaj7: 'major-minor',
  9: 'dominant-ninth', maj9: 'major-ninth', m9: 'minor-ninth',
  11: 'dominant-11th', maj11: 'major-11th', m11: 'minor-11th',
  13: 'dominant-13th', maj13: 'major-13th', m13: 'minor-13th',
  sus2: 'suspended-second', sus4: 'suspended-fourth', sus: 'suspended-fourth',
}));

export const volumeOf = (value: number): string => leaf('volume', decimal((value * 100) / 127, 2));

/** In degrees, with 64 straight ahead. */
export const panOf = (value: number): string =>
  leaf('pan', decimal(Math.min(90, ((value - 64) * 90) / (value < 64 ? 64 : 63)), 1));

/** `offset` is in divisions after the place where it stands. `instrument` is the id that it changes. */
export function markOf(mark: Mark, offset: number, instrument: string): string {
  const late = offset > 0 && leaf('offset', offset, { sound: 'yes' });
  const direction = (shown: string, sound?: string) =>
    element('direction', [element('direction-type', [shown]), late, sound], { placement: 'above' });
  const change = (setting: string) =>
    element('sound', [element('midi-instrument', [setting], { id: instrument }), late]);
  switch (mark.kind) {
    case 'tempo': {
      const shown = [leaf('beat-unit', 'quarter'), leaf('per-minute', decimal(mark.value, 3))];
      return direction(
        element('metronome', shown),
        empty('sound', { tempo: decimal(mark.value, 9) }),
      );
    }
    case 'marker':
      return direction(leaf('rehearsal', mark.text));
    case 'words':
      return direction(leaf('words', mark.text));
    case 'chord':
      return harmonyOf(mark.text, late) ?? direction(leaf('words', mark.text));
    case 'volume':
      return change(volumeOf(mark.value));
    case 'pan':
      return change(panOf(mark.value));
    default:
      return change(leaf('midi-program', mark.value + 1));
  }
}

/** None for a symbol with no root. */
function harmonyOf(symbol: string, offset: string | false): string | undefined {
  const [, root, text = '', bass] = /^([A-G][#b]?)(.*?)(?:\/([A-G][#b]?))?$/.exec(symbol) ?? [];
  if (root === undefined) return undefined;
  const pitch = (role: string, name: string) =>
    element(role, [
      leaf(`${role}-step`, name[0]!),
      name.length > 1 && leaf(`${role}-alter`, name[1] === '#' ? 1 : -1),
    ]);
  return element('harmony', [
    pitch('root', root),
    leaf('kind', KINDS.get(text) ?? 'other', { text }),
    bass && pitch('bass', bass),
    offset,
  ]);
}
