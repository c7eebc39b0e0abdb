// Entry point of the process that holds uiohook-napi or @julusian/midi.
import { serveChild } from '../src/input/backends/serve-child.js';

serveChild();
