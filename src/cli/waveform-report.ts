import type { GroovelogError } from '../errors.js';
import type { WaveformResult, WaveformSummary } from '../jobs/waveforms/tally.js';
import { counted, type OutputOptions, print, report, warn } from './output.js';

const plain = ({ code, message }: GroovelogError) => ({ code, message });

/** Prints each file's result as it comes, so that a long batch holds none of them. */
export class WaveformReport {
  readonly #isJson: boolean;
  #count = 0;

  constructor({ json = false }: OutputOptions) {
    this.#isJson = json;
  }

  readonly add = (result: WaveformResult): void => {
    for (const warning of result.warnings) warn(warning);
    if (result.error) warn(result.error.message);
    if (this.#isJson) {
      const opening = this.#count++ === 0 ? '{"results":[' : '';
      const comma = opening === '' ? ',' : '';
      print(
        `${opening}${comma}${JSON.stringify({ ...result, error: result.error && plain(result.error) })}\n`,
      );
    } else if (result.status === 'made') {
      report({}, undefined, () => result.outputs);
    }
  };

  end({ made, skipped, failed }: WaveformSummary): void {
    if (this.#isJson) {
      print(
        `${this.#count === 0 ? '{"results":[' : ''}],"made":${made},"skipped":${skipped},"failed":${failed}}\n`,
      );
    } else {
      print(
        `${counted(made + skipped + failed, 'file')}: ${made} made, ${skipped} up to date, ${failed} failed\n`,
      );
    }
  }
}
