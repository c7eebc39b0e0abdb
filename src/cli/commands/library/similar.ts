import { describeMusic, withEngine } from '../../library.js';
import { type OutputOptions, report } from '../../output.js';

export async function run(
  path: string,
  title: string,
  options: OutputOptions & { composer?: string; limit?: number },
): Promise<void> {
  const { composer, limit } = options;
  const hits = await withEngine(path, { readOnly: true }, ({ library }) =>
    library.similar({ title, composer }, { limit }),
  );
  report(options, hits, () =>
    hits.map((hit) => `${hit.distance.toFixed(3)}  ${describeMusic(hit)}`),
  );
}
