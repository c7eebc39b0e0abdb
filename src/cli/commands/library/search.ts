import { describeMusic, describeTrack, outlineOf, withEngine } from '../../library.js';
import { type OutputOptions, report } from '../../output.js';

interface Options extends OutputOptions {
  title?: string;
  composer?: string;
  bpm?: number | [number, number];
  limit?: number;
}

export async function run(path: string, words: string[], options: Options): Promise<void> {
  const { title, composer, bpm, limit } = options;
  const text = words.join(' ');
  const { music, tracks } = await withEngine(path, { readOnly: true }, async ({ library }) => ({
    music: await library.searchMusic({ text, title, composer, bpm, limit }),
    // A track has no composer and no one tempo.
    tracks: composer || bpm ? [] : await library.searchTracks(`${text} ${title ?? ''}`, { limit }),
  }));
  report(options, { music, tracks: tracks.map(outlineOf) }, () => [
    ...music.map(describeMusic),
    ...tracks.map(describeTrack),
  ]);
}
