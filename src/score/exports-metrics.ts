export { type Metrics, metrics, type MetricsOptions } from './analysis/metrics.js';
export type { Dtype } from './representations/dtypes.js';
export { encodeNpy, type NpyOptions, parseNpy, readNpy, writeNpy } from './representations/npy.js';
export {
  fromRepresentation,
  type Representation,
  type RepresentationKind,
  type RepresentationOptions,
  toRepresentation,
} from './representations/representations.js';
export type { Tensor } from './representations/tensor.js';
export { parseScale, readScale, type ReadScaleOptions } from './tuning/scala.js';
export {
  centsToRatio,
  csoundTable,
  type CsoundTableOptions,
  ratioToCents,
  type Scale,
  scaleFrequencies,
  scaleFrequency,
  type ScaleInput,
  scaleRatio,
  type ScaleRoot,
} from './tuning/scale.js';
