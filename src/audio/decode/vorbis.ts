import { spells } from './byte-reader.js';
import type { OggCodec } from './ogg-codec.js';
import { MAX_PACKET_BYTES } from './ogg-packets.js';
import { fromVorbisOrder, type Planes } from './planes.js';
import type { Problems } from './problems.js';
import {
  addressOf,
  allocateBytes,
  allocateWords,
  instantiate,
  type Pointer,
  type WasmCodec,
} from './wasm-codec.js';

interface Libvorbis extends WasmCodec {
  /** Takes the input, the places of the words named below, the error list, its count and its size. */
  create_decoder(...places: number[]): Pointer;
  /** After the first header it supplies an empty comment header of its own. */
  send_setup(decoder: Pointer, isFirst: boolean): void;
  init_dsp(decoder: Pointer): void;
  decode_packets(decoder: Pointer): void;
}

const [INPUT_BYTES, OUTPUT, CHANNEL_COUNT, SAMPLE_RATE, FRAME_COUNT, ERROR_COUNT] = [
  0, 1, 2, 3, 4, 5,
];
const MAX_ERRORS = 16;
const IDENTIFICATION_BYTES = 30;

export async function openVorbis(identification: Buffer, problems: Problems): Promise<OggCodec> {
  const broken = () => problems.brokenHeader('Vorbis', 'is damaged');
  if (identification.length < IDENTIFICATION_BYTES) throw broken();
  const layout = { channelCount: identification[11]!, sampleRate: identification.readUInt32LE(12) };
  problems.checkLayout('Vorbis', layout);

  const wasm = await instantiate<Libvorbis>('@wasm-audio-decoders/ogg-vorbis');
  const input = allocateBytes(wasm, MAX_PACKET_BYTES);
  const words = allocateWords(wasm, ERROR_COUNT + 1);
  const decoder = wasm.create_decoder(
    input.byteOffset,
    ...[INPUT_BYTES, OUTPUT, CHANNEL_COUNT, SAMPLE_RATE, FRAME_COUNT].map((word) =>
      addressOf(words, word),
    ),
    allocateWords(wasm, MAX_ERRORS).byteOffset,
    addressOf(words, ERROR_COUNT),
    MAX_ERRORS,
  );

  function load(packet: Buffer): void {
    input.set(packet);
    words[INPUT_BYTES] = packet.length;
    words[ERROR_COUNT] = 0;
  }

  function setUp(step: () => void): void {
    try {
      step();
    } catch {
      // Codebooks that outgrow the heap make the instance trap.
      throw broken();
    }
    if (words[ERROR_COUNT] !== 0) throw broken();
  }

  function decodeAudio(): Planes | undefined {
    wasm.decode_packets(decoder);
    if (words[ERROR_COUNT] !== 0) return undefined;
    const count = words[FRAME_COUNT]!;
    if (count === 0) return [];
    const planes: Float32Array[] = [];
    for (const pointer of new Uint32Array(wasm.HEAP, words[OUTPUT], layout.channelCount)) {
      planes.push(new Float32Array(wasm.HEAP, pointer, count));
    }
    return fromVorbisOrder(planes);
  }

  load(identification);
  setUp(() => wasm.send_setup(decoder, true));
  let isReady = false;

  return {
    format: 'vorbis',
    ...layout,
    preSkip: 0,
    decode(packet) {
      const isHeader = (packet[0]! & 1) !== 0;
      if (isHeader && (isReady || !spells(packet, '\x05vorbis'))) return [];
      load(packet);
      if (isReady) return decodeAudio();
      setUp(() => wasm.send_setup(decoder, false));
      setUp(() => wasm.init_dsp(decoder));
      isReady = true;
      return [];
    },
  };
}
