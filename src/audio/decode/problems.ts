import { type ErrorCode, GroovelogError } from '../../errors.js';
import { MAX_CHANNELS, MAX_SAMPLE_RATE, MIN_SAMPLE_RATE } from '../pcm.js';
import type { Layout } from './decoding.js';

/** Says that no decoder here reads the file. ffmpeg may. */
export class Foreign extends GroovelogError {
  /** The format or the codec, if it could be told. */
  what: string | undefined;
}

/** Words what is wrong with one file, so that every format says it alike. */
export class Problems {
  /** At most one of each kind, however much of the file is damaged. */
  readonly warnings: string[] = [];
  readonly #subject: string;

  constructor(subject: string) {
    this.#subject = subject;
  }

  error(code: ErrorCode, reason: string, options?: ErrorOptions): GroovelogError {
    return new GroovelogError(code, `cannot decode ${this.#subject}: ${reason}`, options);
  }

  brokenHeader(format: string, detail: string): GroovelogError {
    return this.error('invalid_argument', `its ${format} header ${detail}`);
  }

  noAudio(): GroovelogError {
    return this.error('invalid_argument', 'it holds no audio frames');
  }

  unsupported(what?: string): Foreign {
    const reason = what
      ? `${what} needs ffmpeg; install that, or convert the file to WAV or FLAC`
      : 'it is not in a known audio format';
    const error = new Foreign('unsupported', `cannot decode ${this.#subject}: ${reason}`);
    return Object.assign(error, { what });
  }

  /** Throws unless the layout is within the engine's limits. */
  checkLayout(format: string, { sampleRate, channelCount }: Layout): void {
    if (channelCount === 0) throw this.brokenHeader(format, 'gives no channels');
    if (!(sampleRate > 0)) throw this.brokenHeader(format, 'gives no sample rate');
    if (channelCount > MAX_CHANNELS) {
      const reason = `it has ${channelCount} channels; the most is ${MAX_CHANNELS}`;
      throw this.error('out_of_range', reason);
    }
    if (sampleRate < MIN_SAMPLE_RATE || sampleRate > MAX_SAMPLE_RATE) {
      const range = `${MIN_SAMPLE_RATE} to ${MAX_SAMPLE_RATE} Hz`;
      throw this.error('out_of_range', `its sample rate of ${sampleRate} Hz is outside ${range}`);
    }
  }

  damaged(): void {
    this.#warn('is damaged; what could not be decoded was skipped');
  }

  endsEarly(): void {
    this.#warn('ends early; the file may be truncated');
  }

  changesFormat(): void {
    this.#warn('changes its format part way through; decoding stopped there');
  }

  #warn(predicate: string): void {
    const warning = `${this.#subject} ${predicate}`;
    if (!this.warnings.includes(warning)) this.warnings.push(warning);
  }
}
