import { registerLanguage } from '../../registry.js';
import { isComplete } from './parse.js';

registerLanguage({
  name: 'joy',
  module: import.meta.url,
  extensions: ['.joy'],
  isSandboxed: true,
  isComplete,
  create: async () => new (await import('./interpreter.js')).JoyInterpreter(),
});
