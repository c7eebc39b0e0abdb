// Stands in for @julusian/midi. Each file in the folder FAKE_MIDI is a port, with a message on each line.
const { EventEmitter } = require('node:events');
const fs = require('node:fs');
const path = require('node:path');

const folder = process.env.FAKE_MIDI;

class Port extends EventEmitter {
  constructor() {
    super();
    for (const fd of [1, 2]) fs.writeSync(fd, 'ALSA lib: noise from C\n');
  }
  getPortCount() {
    return fs.readdirSync(folder).length;
  }
  /** The files "Pad" and "Pad~" are two ports with one name. */
  getPortName(index) {
    return fs.readdirSync(folder).sort()[index].replace('~', '');
  }
  openPort(index) {
    this.openVirtualPort(fs.readdirSync(folder).sort()[index]);
  }
  openVirtualPort(name) {
    if (name === 'Busy') throw new Error('Internal RtMidi error');
    this.fd = fs.openSync(path.join(folder, name), 'a+');
  }
  closePort() {
    this.fd = undefined;
  }
}

exports.Input = class extends Port {
  ignoresSysex = true;
  constructor() {
    super();
    const buffer = Buffer.alloc(2 ** 20);
    let text = '';
    setInterval(() => {
      if (this.fd === undefined) return;
      text += buffer.toString('latin1', 0, fs.readSync(this.fd, buffer));
      const lines = text.split('\n');
      text = lines.pop();
      for (const bytes of lines.map((line) => Buffer.from(line, 'hex'))) {
        if (bytes[0] !== 0xf0 || !this.ignoresSysex) this.emit('messageBuffer', 0, bytes);
      }
    }, 2).unref();
  }
  ignoreTypes(sysex) {
    this.ignoresSysex = sysex;
  }
};

exports.Output = class extends Port {
  sendMessage(bytes) {
    const time = process.hrtime.bigint() / 1000n;
    if (this.fd) fs.writeSync(this.fd, `${Buffer.from(bytes).toString('hex')} ${time}\n`);
  }
};
