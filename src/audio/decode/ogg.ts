import { GroovelogError } from '../../errors.js';
import type { ByteReader } from './byte-reader.js';
import { type Decoding, sameLayout } from './decoding.js';
import type { OggCodec } from './ogg-codec.js';
import { PacketJoiner } from './ogg-packets.js';
import { type OggPage, oggPages } from './ogg-pages.js';
import { nameOggCodec, openOggCodec } from './open-ogg-codec.js';
import { frameCount, framesOf, interleave, type Planes } from './planes.js';
import type { Problems } from './problems.js';

type Pages = AsyncGenerator<OggPage, void, undefined>;

/** One of the streams that a chained file plays in turn. */
interface Link {
  codec: OggCodec;
  serial: number;
  sequence: number;
  /** Of this stream and of those that run beside it. */
  serials: Set<number>;
}

/** Opens the first audio stream of an Ogg file; any that run beside it are passed over. */
export async function openOgg(reader: ByteReader, problems: Problems): Promise<Decoding> {
  const pages = oggPages(reader);
  const link = await openLink(await nextPage(pages), pages, problems);
  const { format, sampleRate, channelCount } = link.codec;
  const chunks = interleave(decodeChain(link, pages, problems), channelCount);
  return { format, sampleRate, channelCount, chunks };
}

async function nextPage(pages: Pages): Promise<OggPage | undefined> {
  return (await pages.next()).value ?? undefined;
}

/** Streams that play together put their first pages, of one packet each, before all others. */
async function openLink(
  page: OggPage | undefined,
  pages: Pages,
  problems: Problems,
): Promise<Link> {
  let declined: string | undefined;
  const serials = new Set<number>();
  for (; page?.isFirst; page = await nextPage(pages)) {
    serials.add(page.serial);
    const codec = await openOggCodec(page.body, problems);
    if (codec) return { codec, serial: page.serial, sequence: page.sequence, serials };
    declined = nameOggCodec(page.body);
  }
  throw declined
    ? problems.unsupported(declined)
    : problems.brokenHeader('Ogg', 'is damaged or cut short');
}

async function* decodeChain(first: Link, pages: Pages, problems: Problems): AsyncGenerator<Planes> {
  let page = yield* decodeLink(first, pages, problems);
  try {
    while (page) {
      const link = await openLink(page, pages, problems);
      if (link.codec.format !== first.codec.format || !sameLayout(link.codec, first.codec)) {
        link.codec.free?.();
        return problems.changesFormat();
      }
      page = yield* decodeLink(link, pages, problems);
    }
  } catch (error) {
    // A bad header this far in takes nothing away from the audio before it.
    if (!(error instanceof GroovelogError) || error.code === 'io_error') throw error;
    if (error.code === 'invalid_argument') problems.damaged();
    else problems.changesFormat();
  }
}

/** Decodes one stream, and returns the first page of the next link if there is one. */
async function* decodeLink(
  { codec, serial, sequence, serials }: Link,
  pages: Pages,
  problems: Problems,
): AsyncGenerator<Planes, OggPage | undefined> {
  const joiner = new PacketJoiner();
  let toSkip = codec.preSkip;
  let granule = 0;
  let hasBegun = false;
  let hasEnded = false;
  let page: OggPage | undefined;

  try {
    while ((page = await nextPage(pages)) && !(page.isFirst && hasBegun)) {
      if (page.isFirst) serials.add(page.serial);
      else hasBegun = true;
      if (!serials.has(page.serial)) problems.damaged();
      if (page.serial !== serial) continue;
      if (page.sequence !== sequence + 1) {
        problems.damaged();
        joiner.forget();
      }

      // Only the last page may hold more than its granule position allows. Counting from the page
      // before makes that right wherever the stream starts, and whatever was lost on the way.
      let toKeep = page.isLast && page.granule >= granule ? page.granule - granule : Infinity;
      for (const packet of joiner.packetsOf(page)) {
        const planes = await codec.decode(packet);
        if (!planes) {
          problems.damaged();
          continue;
        }
        yield framesOf(planes, toSkip, toKeep);
        toSkip -= frameCount(planes);
        toKeep -= frameCount(planes);
      }
      if (page.granule >= 0) granule = page.granule;
      sequence = page.sequence;
      hasEnded = page.isLast;
    }
  } finally {
    codec.free?.();
  }
  if (!hasEnded && page) problems.damaged();
  if (!hasEnded && !page) problems.endsEarly();
  return page;
}
