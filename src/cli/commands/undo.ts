import { step, type StepOptions } from '../step.js';

export const run = (project: string, options: StepOptions) => step('undo', project, options);
