// The records of a zip's central directory, for the reader that streams and the one that works in memory.
// Nothing that they state is checked here.

export const [ENTRY, LOCAL, END, END_64] = ['PK\x01\x02', 'PK\x03\x04', 'PK\x05\x06', 'PK\x06\x06'];
/** The fixed parts of a directory's entry and of a file's own header. */
export const [ENTRY_BYTES, LOCAL_BYTES] = [46, 30];
/** In place of a number that is in a Zip64 field. */
export const SEE_ZIP64 = 0xff_ff_ff_ff;
export const STORED = 0;
const DEFLATED = 8;

export interface ZipEntry {
  /** Not yet decoded. */
  name: Buffer;
  method: number;
  isEncrypted: boolean;
  /** Signed, as `crc32` gives it. */
  checksum: number;
  size: number;
  packedSize: number;
  /** Where the file's own header is in the archive. */
  header: number;
}

export const hasSignature = (bytes: Buffer, signature: string, at = 0): boolean =>
  bytes.toString('latin1', at, at + 4) === signature;

export const readWide = (bytes: Buffer, at: number): number => Number(bytes.readBigUInt64LE(at));

/** The bytes that follow an entry's fixed part: its name, its extra fields and its comment. */
export const restLengthOf = (fixed: Buffer): number =>
  fixed.readUInt16LE(28) + fixed.readUInt16LE(30) + fixed.readUInt16LE(32);

/** The bytes from the start of a file's own header to its data. */
export const headerLengthOf = (local: Buffer): number =>
  LOCAL_BYTES + local.readUInt16LE(26) + local.readUInt16LE(28);

export function parseZipEntry(fixed: Buffer, rest: Buffer): ZipEntry {
  const nameEnd = fixed.readUInt16LE(28);
  const extra = rest.subarray(nameEnd, nameEnd + fixed.readUInt16LE(30));
  let field = 0;
  while (field + 4 <= extra.length && extra.readUInt16LE(field) !== 1)
    field += 4 + extra.readUInt16LE(field + 2);
  let next = field + 4;
  const numberAt = (place: number) => {
    const value = fixed.readUInt32LE(place);
    return value === SEE_ZIP64 && next + 8 <= extra.length
      ? readWide(extra, (next += 8) - 8)
      : value;
  };
  return {
    name: rest.subarray(0, nameEnd),
    isEncrypted: (fixed.readUInt16LE(8) & 1) === 1,
    method: fixed.readUInt16LE(10),
    checksum: fixed.readInt32LE(16),
    // The Zip64 field has them in this order.
    size: numberAt(24),
    packedSize: numberAt(20),
    header: numberAt(42),
  };
}

/** Why the file cannot be unpacked, if so, as words to follow its name. */
export function obstacleOf({ isEncrypted, method }: ZipEntry): string | undefined {
  if (isEncrypted) return 'is encrypted';
  if (method === STORED || method === DEFLATED) return undefined;
  return `is packed by method ${method}, not deflate`;
}
