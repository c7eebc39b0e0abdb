// Entry point of the process that holds the sound device.
import { serveDevice } from '../src/player/device/serve.js';

serveDevice();
