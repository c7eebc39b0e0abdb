// Runs in a process of its own. PortAudio prints, hangs when its device goes, and crashes a process that
// exits while it plays; so this one is never left to exit, but always killed.
import { failureOf } from '../../actors/failure.js';
import { channelMixer } from '../../audio/channels.js';
import { Resampler } from '../../audio/resampler.js';
import { GroovelogError, quote, reasonOf } from '../../errors.js';
import { now } from '../../time/now.js';
import { CHANNEL_COUNT, SAMPLE_RATE } from '../../time/units.js';
import { type AudioIo, binding, chooseDevice, listDevices } from './binding.js';
import { type DeviceReply, type DeviceRequest, WITHOUT_A_DEVICE } from './protocol.js';

type Opening = Extract<DeviceRequest, { type: 'open' }>;

const FLOAT_32 = 1;
/** Closing loses the last few milliseconds, so they are made silence. */
const TAIL_SECONDS = 0.05;

const die = () => void process.kill(process.pid, 'SIGKILL');
const reply = (message: DeviceReply) => void process.send!(message, (error) => error && die());

export function serveDevice(): void {
  process.on('disconnect', die).once('message', (request: DeviceRequest) => {
    serve(request).catch((error) => reply({ type: 'failed', failure: failureOf(error) }));
  });
}

async function serve(request: DeviceRequest): Promise<void> {
  if (request.type === 'list') return reply({ type: 'listed', devices: listDevices() });
  const { io, sampleRate, channelCount } = open(request);
  const resampler =
    sampleRate === SAMPLE_RATE ? undefined : new Resampler(SAMPLE_RATE, sampleRate, channelCount);
  const mix = channelMixer(CHANNEL_COUNT, channelCount);
  reply({ type: 'opened' });

  // The pool has one thread, so writes that wait reach the binding in order, with no help from here.
  let count = 0;
  for await (const block of blocksOf(request.bufferFrames * CHANNEL_COUNT)) {
    const samples = resampler?.push(mix(block)) ?? mix(block);
    // Its queue holds one block, so each later write ends when the device begins on the one before.
    const isFirst = count++ === 0;
    void io.write(bytesOf(samples)).then((status) => {
      if (isFirst) return;
      reply({ type: 'took', time: now(), ranDry: status?.includes('underflow') ?? false });
    });
    if (count === request.bufferCount) io.start();
  }
  if (count >= request.bufferCount) {
    if (resampler) void io.write(bytesOf(resampler.end()));
    await io.write(bytesOf(new Float32Array(Math.ceil(TAIL_SECONDS * sampleRate) * channelCount)));
    await io.quit('WAIT');
  }
  die();
}

const bytesOf = (samples: Float32Array) =>
  Buffer.from(samples.buffer, samples.byteOffset, samples.byteLength);

/** At 48 kHz if the device takes that, and otherwise at the rate that it prefers. */
function open(request: Opening): { io: AudioIo; sampleRate: number; channelCount: number } {
  const device = chooseDevice(listDevices(), request.device);
  const channelCount = Math.min(CHANNEL_COUNT, device.channelCount);
  let reason;
  for (const sampleRate of request.sampleRate
    ? [request.sampleRate]
    : [SAMPLE_RATE, device.sampleRate]) {
    const outOptions = {
      deviceId: device.id,
      sampleRate,
      channelCount,
      sampleFormat: FLOAT_32,
      framesPerBuffer: Math.round((request.bufferFrames * sampleRate) / SAMPLE_RATE),
      maxQueue: 1,
      // This only has an underflow handed back, where it would be printed.
      closeOnError: true,
    };
    try {
      return { io: binding().create({ outOptions }), sampleRate, channelCount };
    } catch (error) {
      reason = reasonOf(error);
    }
  }
  const message = `cannot open the sound device ${quote(device.name)} (${reason}); ${WITHOUT_A_DEVICE}`;
  throw new GroovelogError('backend_error', message);
}

/** Each is overwritten by the next. */
async function* blocksOf(length: number): AsyncGenerator<Float32Array> {
  const block = new Float32Array(length);
  const bytes = bytesOf(block);
  let filled = 0;
  for await (const chunk of process.stdin as AsyncIterable<Buffer>) {
    for (let at = 0, count; at < chunk.length; at += count) {
      count = chunk.copy(bytes, filled, at);
      filled = (filled + count) % bytes.length;
      if (filled === 0) yield block;
    }
  }
}
