// spessasynth_core reads the file, merges a note's zones and decodes Vorbis. Its own renderer is not used: it
// takes over twice as long.
import {
  BasicSoundBank,
  type BasicPreset,
  type BasicSample,
  type Modulator as GivenModulator,
  SoundBankLoader,
  SpessaLog,
} from 'spessasynth_core';
import { GroovelogError, printable, quote, reasonOf } from '../../errors.js';
import { checkFont, damaged } from './font-check.js';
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
/** Each new note searches all of its preset's zones. The largest real ones have some thousands. */
const MAX_ZONES = 100_000;
/** Of one note. */
const MAX_LAYERS = 64;

/** `bytes` becomes the font's own. */
export async function parseFont(bytes: Uint8Array, name: string): Promise<Patch[]> {
  checkFont(bytes, name);
  SpessaLog.setLogLevel(false, false, false);
  await BasicSoundBank.isSF3DecoderReady;
  const isWhole = bytes.byteLength === bytes.buffer.byteLength;
  let bank: BasicSoundBank;
  try {
    bank = SoundBankLoader.fromArrayBuffer(
      (isWhole ? bytes : new Uint8Array(bytes)).buffer as ArrayBuffer,
    );
  } catch (error) {
    throw damaged(name, printable(reasonOf(error)));
  }
  if (bank.presets.length === 0) throw damaged(name, 'it has no presets');
  if (!bank.customDefaultModulators) {
    bank.defaultModulators = bank.defaultModulators.filter(
      ({ primarySource: { isCC, index } }) => !(isCC && EXTRA_CONTROLLERS.includes(index)),
    );
  }
  return bank.presets.map((preset) => patchOf(preset, name));
}

function patchOf(preset: BasicPreset, name: string): Patch {
  const zones = preset.zones.reduce((sum, { instrument }) => sum + instrument.zones.length, 0);
  if (zones > MAX_ZONES) {
    const message = `preset ${quote(preset.name)} of ${name} is over the limit of ${MAX_ZONES} zones`;
    throw new GroovelogError('out_of_range', message);
  }
  const known = new Map<number, Layer[]>();
  const find = (key: number, velocity: number) =>
    preset
      .getVoiceParameters(key, velocity)
      .slice(0, MAX_LAYERS)
      .map(({ sample, generators, modulators }) => ({
        sample: sampleOf(sample, name),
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

function sampleOf(sample: BasicSample, name: string): Sample {
  const { loopStart, loopEnd } = sample;
  // The library's answer to bad Vorbis is silence up to the loop's end. With none, that can be told.
  sample.loopEnd = 0;
  const data = sample.getAudioData();
  sample.loopEnd = loopEnd;
  const isBad = sample.isCompressed && data.length === 0;
  return {
    data,
    rate: sample.sampleRate,
    rootKey: sample.originalKey > 127 ? 60 : sample.originalKey,
    cents: sample.pitchCorrection,
    loopStart,
    loopEnd,
    fault: isBad ? damaged(name, `sample ${quote(sample.name)} cannot be decoded`) : undefined,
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
