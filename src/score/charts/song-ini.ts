// The song.ini that guitar games keep beside a MIDI chart.
import type { Problems } from '../problems.js';
import { decimal, keyAndValue, partsOf, withLineFeeds } from './text.js';

export interface SongIni {
  name?: string;
  artist?: string;
  /** Milliseconds by which the notes come later. */
  delay?: number;
  /** The longest note that is still a tap, in ticks. */
  sustainCutoff?: number;
}

export function readSongIni(text: string, problems: Problems): SongIni {
  const ini: SongIni = {};
  let [isSong, line] = [true, 0];
  const number = (key: string, value: string) => {
    const found = decimal(value);
    if (found === undefined && value) problems.warn(`${key} is no number, and was left out`, line);
    return found;
  };
  for (const raw of partsOf(withLineFeeds(text, problems), '\n')) {
    line++;
    if (raw.trim().startsWith('[')) isSong = /^\[song\]/i.test(raw.trim());
    if (!isSong) continue;
    // Frets on Fire reads the file with Python's parser, which takes a colon too.
    const [key, value] = keyAndValue(raw, /[=:]/.exec(raw)?.[0] ?? '=');
    if (key === 'name' || key === 'artist') ini[key] = value;
    else if (key === 'delay') ini.delay = number(key, value);
    else if (key === 'sustain_cutoff_threshold') ini.sustainCutoff = number(key, value);
  }
  return ini;
}
