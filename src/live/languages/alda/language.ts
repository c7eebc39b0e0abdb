import { registerLanguage } from '../../registry.js';

/** Brackets close on a later line as often as not. Nothing else in Alda runs on. */
function isComplete(code: string): boolean {
  const bare = code.replace(/"(?:[^"\\\n]|\\.)*"|#.*/g, '');
  return bare.replace(/[^([{]/g, '').length <= bare.replace(/[^)\]}]/g, '').length;
}

registerLanguage({
  name: 'alda',
  module: import.meta.url,
  extensions: ['.alda'],
  isSandboxed: true,
  isComplete,
  create: async () => new (await import('./interpreter.js')).AldaInterpreter(),
});
