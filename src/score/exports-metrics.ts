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
