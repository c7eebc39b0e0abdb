import { GroovelogError, quote, toResult } from '../../../errors.js';
import { withEngine } from '../../library.js';
import { type OutputOptions, report } from '../../output.js';

interface Options extends OutputOptions {
  track?: boolean;
  music?: boolean;
  composer?: string;
  withTracks?: boolean;
}

export async function run(path: string, title: string, options: Options): Promise<void> {
  const { composer, withTracks } = options;
  const kind = await withEngine(path, { createIfMissing: false }, async ({ library }) => {
    const saysMusic = options.music || withTracks || composer !== undefined;
    const isTrack = (options.track || !saysMusic) && (await toResult(library.getTrack(title))).ok;
    const isMusic =
      (saysMusic || !options.track) && (await library.named(title, composer)).length > 0;
    if (isTrack && isMusic) {
      const message = `both a track and a music are titled ${quote(title)}; give one of --track and --music`;
      throw new GroovelogError('invalid_argument', message);
    }
    if (!isTrack && !isMusic) {
      const what = options.track ? 'track' : saysMusic ? 'music' : 'track or music';
      throw new GroovelogError('not_found', `the library has no ${what} titled ${quote(title)}`);
    }
    await (isTrack
      ? library.deleteTrack(title)
      : library.deleteMusic({ title, composer }, { withTracks }));
    return isTrack ? 'track' : 'music';
  });
  report(options, { removed: kind, title }, () => [`removed ${kind} ${quote(title)}`]);
}
