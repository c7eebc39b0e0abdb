/* oxlint-disable no-restricted-imports */
export { extractArchive, type ExtractArchiveOptions } from '../jobs/datasets/archive/extract.js';
export { ScoreDataset, type SplitOptions } from '../jobs/datasets/dataset.js';
export {
  downloadDataset,
  type DownloadDatasetOptions,
  type DownloadProgress,
} from '../jobs/datasets/download.js';
export type { DatasetArchive, DatasetInfo } from '../jobs/datasets/info.js';
export type { DatasetFailure, DatasetItem, OpenDatasetOptions } from '../jobs/datasets/load.js';
export { datasetInfo, listDatasets } from '../jobs/datasets/registry.js';
