// Writes small SoundFonts, straight from the 2.04 specification.
const u16 = (...values) => Buffer.from(Int16Array.from(values).buffer);
const u32 = (...values) => Buffer.from(Uint32Array.from(values).buffer);
const name = (text) => Buffer.from(text.padEnd(20, '\0'));

function chunk(id, ...parts) {
  const body = Buffer.concat(parts.flat(2));
  return Buffer.concat([Buffer.from(id), u32(body.length), body, Buffer.alloc(body.length % 2)]);
}
const list = (type, ...chunks) => chunk('LIST', Buffer.from(type), chunks);

export const SAMPLE_RATE = 44_000;

/** A tenth of a second of 440 Hz at half of full scale, in whole cycles. */
export const sine = () =>
  Int16Array.from({ length: 4400 }, (_, i) => 16_384 * Math.sin((2 * Math.PI * i) / 100));

/**
 * Each preset is `{ name, bank?, program, generators?, modulators? }` and loops that sine as key 69. Generators are
 * by number; a modulator is `[source, target, amount]`. With `ogg`, the sine's Vorbis stream, it is an sf3.
 */
export function soundFont(presets, ogg) {
  const data = ogg ?? Buffer.concat([Buffer.from(sine().buffer), Buffer.alloc(92)]);
  const generators = presets.map((each) => [
    ...Object.entries({ 54: 1, ...each.generators }).map(([id, value]) => u16(Number(id), value)),
    u16(53, 0),
  ]);
  const modulators = presets.map((each) => (each.modulators ?? []).map((m) => u16(...m, 0, 0)));
  const before = (lists, i) => lists.slice(0, i).flat().length;
  const rows = [...presets, { name: 'End', program: 0 }];
  return chunk(
    'RIFF',
    Buffer.from('sfbk'),
    list(
      'INFO',
      chunk('ifil', u16(ogg ? 3 : 2, 1)),
      chunk('isng', Buffer.from('EMU8000\0')),
      chunk('INAM', name('Test')),
    ),
    list('sdta', chunk('smpl', data)),
    list(
      'pdta',
      chunk(
        'phdr',
        rows.map((each, i) => [
          name(each.name),
          u16(each.program, each.bank ?? 0, i),
          u32(0, 0, 0),
        ]),
      ),
      chunk(
        'pbag',
        rows.map((_, i) => u16(i, 0)),
      ),
      chunk('pmod', Buffer.alloc(10)),
      chunk(
        'pgen',
        presets.map((_, i) => u16(41, i)),
        u16(0, 0),
      ),
      chunk(
        'inst',
        rows.map((each, i) => [name(each.name), u16(i)]),
      ),
      chunk(
        'ibag',
        rows.map((_, i) => u16(before(generators, i), before(modulators, i))),
      ),
      chunk('imod', modulators, Buffer.alloc(10)),
      chunk('igen', generators, u16(0, 0)),
      chunk(
        'shdr',
        name('Sine'),
        u32(0, ogg ? ogg.length : 4400, 1000, 3000, SAMPLE_RATE),
        u16(69, 0, ogg ? 0x11 : 1),
        name('EOS'),
        Buffer.alloc(26),
      ),
    ),
  );
}
