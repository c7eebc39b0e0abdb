// The library trusts a font's sizes: it would allocate whatever they say, and play silence for what is not there.
import { GroovelogError, quote } from '../../errors.js';

/** Bytes in a record of each table. */
const TABLES = {
  phdr: 38,
  pbag: 4,
  pmod: 10,
  pgen: 4,
  inst: 22,
  ibag: 4,
  imod: 10,
  igen: 4,
  shdr: 46,
};
const [IS_VORBIS, IS_IN_ROM] = [0x10, 0x8000];
/** Samples may share data, and each gets a copy. This many times the data is the most. */
const MAX_SHARING = 16;

export const damaged = (name: string, why: string) =>
  new GroovelogError('invalid_argument', `${name} is a damaged SoundFont: ${why}`);

export function checkFont(bytes: Uint8Array, name: string): void {
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  if (file.toString('latin1', 0, 4) !== 'RIFF' || file.toString('latin1', 8, 12) !== 'sfbk')
    throw new GroovelogError('invalid_argument', `${name} is not a SoundFont (.sf2 or .sf3)`);

  const find = (list: Buffer, id: string) => {
    for (let at = 0; at + 8 <= list.length;) {
      const end = at + 8 + list.readUInt32LE(at + 4);
      const isList = list.toString('latin1', at, at + 4) === 'LIST';
      const start = at + (isList ? 12 : 8);
      const found = isList
        ? list.toString('latin1', at + 8, start)
        : list.toString('latin1', at, at + 4);
      if (end > list.length) throw damaged(name, `its ${quote(found)} chunk is cut short`);
      if (found === id) return list.subarray(start, end);
      // Writers of sf3 differ on padding a chunk of odd length.
      at = end + Number((end - at) % 2 === 1 && list[end] === 0);
    }
    throw damaged(name, `it has no ${quote(id)} chunk`);
  };
  const data = find(find(file.subarray(12), 'sdta'), 'smpl');
  const tables = find(file.subarray(12), 'pdta');
  for (const [id, size] of Object.entries(TABLES)) {
    if (find(tables, id).length % size !== 0)
      throw damaged(name, `its ${quote(id)} chunk ends within a record`);
  }
  checkSamples(find(tables, 'shdr'), data, name);
}

function checkSamples(headers: Buffer, data: Buffer, name: string): void {
  let total = 0;
  // The last record only marks the end.
  for (let at = 0; at + TABLES.shdr < headers.length; at += TABLES.shdr) {
    const sample = `sample ${quote(headers.toString('latin1', at, at + 20).split('\0')[0]!)}`;
    const type = headers.readUInt16LE(at + 44);
    if (type & IS_IN_ROM)
      throw new GroovelogError('unsupported', `${name} needs a sound card's ROM for ${sample}`);
    const width = type & IS_VORBIS ? 1 : 2;
    const start = width * headers.readUInt32LE(at + 20);
    const end = width * headers.readUInt32LE(at + 24);
    if (start > end || end > data.length) throw damaged(name, `${sample} lies outside its data`);
    if (type & IS_VORBIS && data.toString('latin1', start, start + 4) !== 'OggS')
      throw damaged(name, `${sample} is not Ogg Vorbis`);
    total += end - start;
  }
  if (total > MAX_SHARING * data.length + 2 ** 26) throw damaged(name, 'its samples overlap');
}
