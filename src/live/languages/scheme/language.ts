import { registerLanguage } from '../../registry.js';
import { isComplete } from './tokens.js';

registerLanguage({
  name: 'scheme',
  module: import.meta.url,
  aliases: ['tr7'],
  extensions: ['.scm', '.ss', '.scheme'],
  isComplete,
  create: async () => new (await import('./interpreter.js')).SchemeInterpreter(),
});
