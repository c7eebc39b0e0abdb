import type { EditorActor } from '../../actors/editor-actor.js';
import { filePath, parse } from '../../validate.js';
import { CHART_OPTIONS, type ImportChartOptions, type ChartReport } from './options.js';

export async function importChart(
  actor: EditorActor,
  path: string,
  options: ImportChartOptions,
): Promise<ChartReport> {
  const checked = parse(CHART_OPTIONS, options, 'importChart options');
  parse(filePath, path, 'the chart');
  checked.signal?.throwIfAborted();
  // The readers load inside the edit, which so keeps its place among the other calls.
  const { report, losses } = await actor.submit(async () =>
    (await import('./prepare.js')).prepareChart(actor.path, path, checked),
  );
  if (losses.length > 0) {
    const message = `the chart replaced ${losses.join(' and ')}; undo brings back what was there`;
    report.warnings.push(message);
    checked.onWarning?.(message);
  }
  return report;
}
