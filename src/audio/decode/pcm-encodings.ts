import { backend } from '../kernels.js';
import { finite } from '../samples.js';

/** One way of storing a sample. */
export interface PcmEncoding {
  /** Bytes a sample. */
  readonly width: number;
  /** Fills `out` from the little-endian samples at the start of `bytes`. */
  readonly convert: (bytes: Uint8Array, out: Float32Array) => void;
}

function byteEncoding(valueOf: (byte: number) => number): PcmEncoding {
  const table = Float32Array.from({ length: 256 }, (_, byte) => valueOf(byte));
  return {
    width: 1,
    convert(bytes, out) {
      for (let i = 0; i < out.length; i++) out[i] = table[bytes[i]!]!;
    },
  };
}

export const UINT8 = byteEncoding((byte) => (byte - 128) / 128);

const INT8 = byteEncoding((byte) => ((byte << 24) >> 24) / 128);

/** G.711: a sign, a 3-bit exponent and a 4-bit mantissa, with the even bits inverted. */
export const A_LAW = byteEncoding((byte) => {
  const code = byte ^ 0x55;
  const exponent = (code >> 4) & 7;
  const step = (code & 15) * 2 + 1;
  const size = exponent === 0 ? step : (step + 32) << (exponent - 1);
  return (code & 0x80 ? size : -size) / 4096;
});

/** G.711: the same fields, all inverted, on a scale that is biased by 33. */
export const MU_LAW = byteEncoding((byte) => {
  const code = ~byte;
  const size = (((code & 15) * 2 + 33) << ((code >> 4) & 7)) - 33;
  return (code & 0x80 ? 0 - size : size) / 8192;
});

function wordEncoding(width: number, isFloat = false): PcmEncoding {
  return {
    width,
    convert: (bytes, out) => backend().kernels.readSamples(bytes, width, isFloat, out),
  };
}

export const FLOAT32 = wordEncoding(4, true);

export const FLOAT64: PcmEncoding = {
  width: 8,
  convert(bytes, out) {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    for (let i = 0; i < out.length; i++) out[i] = finite(Math.fround(view.getFloat64(8 * i, true)));
  },
};

/** Odd sizes, such as 20 bits, fill the top of a whole number of bytes. */
export function signedEncoding(bits: number): PcmEncoding | undefined {
  return [INT8, wordEncoding(2), wordEncoding(3), wordEncoding(4)][Math.ceil(bits / 8) - 1];
}
