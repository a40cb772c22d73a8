// Usage: node run.js MODULE.wasm REFERENCE

import assert from "node:assert/strict";
import console from "node:console";
import { openSync, readFileSync, readSync } from "node:fs";
import { argv, stderr } from "node:process";

/** @typedef {{ memory: WebAssembly.Memory, replay: () => number }} Exports */
/** @typedef {(address: number, length: number) => void} Import */

const reference = openSync(argv[3], "r");

/** @type {(address: number, length: number) => Uint8Array} */
const view = (address, length) => new Uint8Array(wasm.memory.buffer, address, length);

/** @type {Record<string, Import>} */
const host = {
  read: (address, length) => assert.equal(readSync(reference, view(address, length)), length),
  complain: (address, length) => stderr.write(view(address, length).slice()),
  lap: () => {},
};

const { instance } = await WebAssembly.instantiate(readFileSync(argv[2]), { host });
const wasm = /** @type {Exports} */ (instance.exports);
console.log(`${wasm.replay()} outputs are the same`);
