/** A CRC that starts from 0 and takes the top bit first, as FLAC's and Ogg's do. */
export function crcOf(
  width: number,
  polynomial: number,
): (bytes: Uint8Array, start: number, end: number, crc?: number) => number {
  // Held in the top of a 32-bit word, so that one loop serves every width.
  const spare = 32 - width;
  const table = Int32Array.from({ length: 256 }, (_, byte) => {
    let value = byte << 24;
    for (let bit = 0; bit < 8; bit++) value = (value << 1) ^ (value < 0 ? polynomial << spare : 0);
    return value;
  });
  return (bytes, start, end, crc = 0) => {
    let value = crc << spare;
    for (let i = start; i < end; i++) value = (value << 8) ^ table[(value >>> 24) ^ bytes[i]!]!;
    return value >>> spare;
  };
}
