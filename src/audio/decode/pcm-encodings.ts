/** One way of storing a sample. */
export interface PcmEncoding {
  /** Bytes a sample. */
  readonly width: number;
  /**
   * Fills `out` from the little-endian samples at the start of `data`. Each encoding has a loop of
   * its own, so that the compiler sees one array type there.
   */
  convert(data: ArrayBuffer, out: Float32Array): void;
}

function byteEncoding(valueOf: (byte: number) => number): PcmEncoding {
  const table = Float32Array.from({ length: 256 }, (_, byte) => valueOf(byte));
  return {
    width: 1,
    convert(data, out) {
      const bytes = new Uint8Array(data);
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

const INT16: PcmEncoding = {
  width: 2,
  convert(data, out) {
    const values = new Int16Array(data);
    for (let i = 0; i < out.length; i++) out[i] = values[i]! * 2 ** -15;
  },
};

const INT24: PcmEncoding = {
  width: 3,
  convert(data, out) {
    const bytes = new Uint8Array(data);
    for (let i = 0, at = 0; i < out.length; i++, at += 3) {
      out[i] = ((bytes[at]! << 8) | (bytes[at + 1]! << 16) | (bytes[at + 2]! << 24)) * 2 ** -31;
    }
  },
};

const INT32: PcmEncoding = {
  width: 4,
  convert(data, out) {
    const values = new Int32Array(data);
    for (let i = 0; i < out.length; i++) out[i] = values[i]! * 2 ** -31;
  },
};

function floatEncoding(Values: Float32ArrayConstructor | Float64ArrayConstructor): PcmEncoding {
  return {
    width: Values.BYTES_PER_ELEMENT,
    convert(data, out) {
      out.set(new Values(data, 0, out.length));
      zeroNonFinite(out);
    },
  };
}

export const FLOAT32 = floatEncoding(Float32Array);
export const FLOAT64 = floatEncoding(Float64Array);

/** Odd sizes, such as 20 bits, fill the top of a whole number of bytes. */
export function signedEncoding(bits: number): PcmEncoding | undefined {
  return [INT8, INT16, INT24, INT32][Math.ceil(bits / 8) - 1];
}

export function zeroNonFinite(samples: Float32Array): void {
  for (let i = 0; i < samples.length; i++) if (!Number.isFinite(samples[i])) samples[i] = 0;
}
