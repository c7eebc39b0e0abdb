// spessasynth_core reads the file, merges a note's zones and decodes Vorbis. Its own renderer is not used: it
// works in fixed blocks, and takes several times as long.
import {
  BasicSoundBank,
  type BasicPreset,
  type BasicSample,
  type Modulator as GivenModulator,
  SoundBankLoader,
  SpessaLog,
} from 'spessasynth_core';
import { GroovelogError, printable, reasonOf } from '../../errors.js';
import {
  Gen,
  GENERATOR_COUNT,
  type Layer,
  type Modulator,
  type Patch,
  type Sample,
} from './font.js';

/** The library adds default modulators for these controllers, which SoundFont 2.04 does not have. */
const EXTRA_CONTROLLERS = [67, 71, 72, 73, 74, 75];

/** `bytes` becomes the font's own. */
export async function parseFont(bytes: Uint8Array, name: string): Promise<Patch[]> {
  const refuse = (why: string) => new GroovelogError('invalid_argument', `${name} ${why}`);
  const head = Buffer.from(bytes.subarray(0, 12));
  if (head.toString('latin1', 0, 4) !== 'RIFF' || head.toString('latin1', 8) !== 'sfbk')
    throw refuse('is not a SoundFont (.sf2 or .sf3)');
  const size = head.readUInt32LE(4);
  if (size > bytes.length)
    throw refuse(`is cut short: it has ${bytes.length} of ${size + 8} bytes`);

  SpessaLog.setLogLevel(false, false, false);
  await BasicSoundBank.isSF3DecoderReady;
  const isWhole = bytes.byteLength === bytes.buffer.byteLength;
  let bank: BasicSoundBank;
  try {
    bank = SoundBankLoader.fromArrayBuffer(
      (isWhole ? bytes : new Uint8Array(bytes)).buffer as ArrayBuffer,
    );
  } catch (error) {
    throw refuse(`is a damaged SoundFont: ${printable(reasonOf(error))}`);
  }
  if (bank.presets.length === 0) throw refuse('has no presets');
  if (!bank.customDefaultModulators) {
    bank.defaultModulators = bank.defaultModulators.filter(
      ({ primarySource: { isCC, index } }) => !(isCC && EXTRA_CONTROLLERS.includes(index)),
    );
  }
  return bank.presets.map(patchOf);
}

function patchOf(preset: BasicPreset): Patch {
  const known = new Map<number, Layer[]>();
  const find = (key: number, velocity: number) =>
    preset.getVoiceParameters(key, velocity).map(({ sample, generators, modulators }) => ({
      sample: sampleOf(sample),
      generators: Float64Array.from(generators),
      modulators: modulators.filter(isHeard).map(modulatorOf),
    }));
  return {
    name: preset.name,
    bank: preset.bankMSB,
    program: preset.program,
    isDrum: preset.isGMGSDrum,
    layersAt(key, velocity) {
      let layers = known.get(128 * key + velocity);
      if (!layers) known.set(128 * key + velocity, (layers = find(key, velocity)));
      return layers;
    },
  };
}

function sampleOf(sample: BasicSample): Sample {
  return {
    data: sample.getAudioData(),
    rate: sample.sampleRate,
    rootKey: sample.originalKey > 127 ? 60 : sample.originalKey,
    cents: sample.pitchCorrection,
    loopStart: sample.loopStart,
    loopEnd: sample.loopEnd,
  };
}

const isHeard = ({ destination, transformAmount }: GivenModulator) =>
  transformAmount !== 0 &&
  destination >= 0 &&
  destination < GENERATOR_COUNT &&
  destination !== Gen.chorus &&
  destination !== Gen.reverb;

const modulatorOf = (given: GivenModulator): Modulator => ({
  source: given.primarySource.toSourceEnum(),
  scale: given.secondarySource.toSourceEnum(),
  target: given.destination,
  amount: given.transformAmount,
  isAbsolute: given.transformType === 2,
});
