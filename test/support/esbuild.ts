import { createRequire } from 'node:module';

/** The esbuild that tsx brings. */
export const { build } = createRequire(import.meta.resolve('tsx'))('esbuild');
