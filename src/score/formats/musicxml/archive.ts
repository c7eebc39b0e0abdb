// Compressed MusicXML: a zip whose META-INF/container.xml names the score.
import { quote } from '../../../errors.js';
import { decodeText } from '../../../files/text.js';
import type { Problems } from '../../problems.js';
import { Source } from '../../source.js';
import { readXml, type Visitor } from './xml.js';
import { fflate, Zip } from './zip.js';

const CONTAINER = 'META-INF/container.xml';
const MAX_CONTAINER_BYTES = 2 ** 20;
const SCORE = 'score.musicxml';

/** The bytes of the score in an archive. */
export function unpackMxl(bytes: Uint8Array, problems: Problems): Uint8Array {
  const zip = new Zip(bytes, problems);
  const { names } = zip;
  const path = names.includes(CONTAINER)
    ? rootOf(zip.read(CONTAINER, MAX_CONTAINER_BYTES))
    : undefined;
  if (path !== undefined && names.includes(path)) return zip.read(path);

  const found = names.find(
    (name) => /\.(?:music)?xml$/i.test(name) && !/^(?:META-INF|__MACOSX)\//i.test(name),
  );
  if (found === undefined) throw problems.error('the archive holds no MusicXML score');
  problems.warn(`no ${CONTAINER} names a score in the archive, so ${quote(found)} was read`);
  return zip.read(found);
}

/** The first root file is the score. Any others are renderings of it. */
function rootOf(container: Uint8Array): string | undefined {
  const name = `the archive's ${CONTAINER}`;
  let path: string | undefined;
  const visitor: Visitor = {
    enter(element) {
      if (element.name === 'rootfile') path ??= element.attributes['full-path'];
      return visitor;
    },
  };
  readXml(new Source(decodeText(Buffer.from(container), name, {}), name), visitor);
  return path?.replace(/^\.?\//, '');
}

/** The same text always gives the same bytes. */
export function packMxl(xml: string): Uint8Array {
  const container = `<?xml version="1.0" encoding="UTF-8"?>
<container>
  <rootfiles>
    <rootfile full-path="${SCORE}" media-type="application/vnd.recordare.musicxml+xml"/>
  </rootfiles>
</container>
`;
  return fflate().zipSync(
    {
      // First and not compressed, so that the type can be read at a fixed place.
      mimetype: [Buffer.from('application/vnd.recordare.musicxml'), { level: 0 }],
      [CONTAINER]: Buffer.from(container),
      [SCORE]: Buffer.from(xml),
    },
    // A zip's dates are local, so this one is the same in every time zone.
    { mtime: new Date(2000, 0, 1, 12) },
  );
}
