import { createReadStream } from 'node:fs';
import { basename, extname } from 'node:path';
import { Readable } from 'node:stream';

export interface Tags {
  title: string;
  composer: string;
  bpm?: number;
}

const MAX_LENGTH = 900;

const cleaned = (text = '') =>
  text
    .normalize('NFC')
    .replace(/\p{Cc}+/gu, ' ')
    .trim()
    .slice(0, MAX_LENGTH)
    .toWellFormed();

/** music-metadata goes by a file's extension, which may be wrong, and by content only for a nameless stream. */
async function commonTags(path: string) {
  const { parseFile, parseStream } = await import('music-metadata');
  const options = { skipCovers: true, duration: false };
  const byName = await parseFile(path, options).catch(() => undefined);
  if (byName?.common.title) return byName.common;
  const stream = Readable.from(createReadStream(path), { objectMode: false }).on('error', () => {});
  const byContent = await parseStream(stream, undefined, options).catch(() => undefined);
  stream.destroy();
  return (byContent?.common.title ? byContent : (byName ?? byContent))?.common;
}

/** The composer is the artist, as DJs know a song by that. A file with no readable tags is titled by its name. */
export async function readTags(path: string): Promise<Tags> {
  const tags = await commonTags(path);
  return {
    title: cleaned(tags?.title) || cleaned(basename(path, extname(path))) || 'Untitled',
    composer: cleaned(tags?.artist) || cleaned(tags?.composer?.[0]) || cleaned(tags?.albumartist),
    bpm: tags?.bpm && tags.bpm >= 20 && tags.bpm <= 400 ? tags.bpm : undefined,
  };
}
