export function uint(bytes, value) {
  const buffer = Buffer.alloc(bytes);
  buffer.writeUIntLE(value, 0, Math.min(bytes, 6));
  return buffer;
}

/** A chunk with its padding. `size` is what it claims. */
export function chunk(id, body, size = body.length) {
  return Buffer.concat([
    Buffer.from(id),
    uint(4, size),
    Buffer.from(body),
    Buffer.alloc(body.length % 2),
  ]);
}

export function fmt({ tag = 1, channelCount = 2, sampleRate = 44_100, bits = 16 } = {}) {
  const frameBytes = (channelCount * Math.ceil(bits / 8)) & 0xffff;
  const rates = [uint(4, sampleRate), uint(4, (sampleRate * frameBytes) >>> 0)];
  const fields = [
    uint(2, tag),
    uint(2, channelCount),
    ...rates,
    uint(2, frameBytes),
    uint(2, bits),
  ];
  return chunk('fmt ', Buffer.concat(fields));
}

export const riff = (...chunks) => chunk('RIFF', Buffer.concat([Buffer.from('WAVE'), ...chunks]));

export const int16 = (...values) => Buffer.from(Int16Array.from(values.flat()).buffer);
