import { GroovelogError } from '../../errors.js';

export const overLimit = (limit: number, what: string): GroovelogError =>
  new GroovelogError('out_of_range', `over the limit of ${limit} ${what}`);
