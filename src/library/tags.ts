import { basename, extname } from 'node:path';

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

/** The composer is the artist, as DJs know a song by that. A file with no readable tags is titled by its name. */
export async function readTags(path: string): Promise<Tags> {
  const { parseFile } = await import('music-metadata');
  const tags = await parseFile(path, { skipCovers: true, duration: false }).then(
    ({ common }) => common,
    () => undefined,
  );
  return {
    title: cleaned(tags?.title) || cleaned(basename(path, extname(path))) || 'Untitled',
    composer: cleaned(tags?.artist) || cleaned(tags?.composer?.[0]) || cleaned(tags?.albumartist),
    bpm: tags?.bpm && tags.bpm >= 20 && tags.bpm <= 400 ? tags.bpm : undefined,
  };
}
