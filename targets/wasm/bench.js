// Times the portable kernels and the simd128 ones in turn, on the first 4 MiB of each file.
//
// Usage: node bench.js PORTABLE.wasm SIMD128.wasm FOLDER [ROUNDS]

import assert from "node:assert/strict";
import console from "node:console";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { performance } from "node:perf_hooks";
import { argv, stderr } from "node:process";

/** @typedef {(length: number, level: number, times: number) => number} Time */
/** @typedef {{ memory: WebAssembly.Memory, time: Time }} Exports */
/** @typedef {(content: Uint8Array, level: number) => { size: number, speeds: number[] }} Turn */

const TIMES = 2;
const [folder, rounds = "15"] = argv.slice(4);

/** @type {(path: string) => Promise<Turn>} */
const load = async (path) => {
  /** @type {{ content: Uint8Array, laps: number[] }} */
  let turn = { content: new Uint8Array(), laps: [] };
  /** @type {(address: number, length: number) => Uint8Array} */
  const view = (address, length) => new Uint8Array(wasm.memory.buffer, address, length);
  /** @type {Record<string, (address: number, length: number) => void>} */
  const host = {
    read: (address, length) => view(address, length).set(turn.content),
    complain: (address, length) => stderr.write(view(address, length).slice()),
    lap: () => turn.laps.push(performance.now()),
  };
  const { instance } = await WebAssembly.instantiate(readFileSync(path), { host });
  const wasm = /** @type {Exports} */ (instance.exports);
  return (content, level) => {
    turn = { content, laps: [] };
    const size = wasm.time(content.length, level, TIMES);
    const { laps } = turn;
    const speeds = [0, 1].map((k) => (TIMES * content.length) / (laps[k + 1] - laps[k]) / 1000);
    return { size, speeds };
  };
};

const modules = [await load(argv[2]), await load(argv[3])];
const files = readdirSync(folder, { withFileTypes: true })
  .filter((entry) => entry.isFile())
  .map((entry) => readFileSync(join(folder, entry.name)).subarray(0, 4 << 20))
  .filter((content) => content.length > 0);
assert(files.length > 0, "no file with any content");

console.log("Geometric means in MB/s: portable, simd128, and their ratio");
for (const level of [1, 2]) {
  // For each file, the best speeds of the two modules: compressing and decompressing.
  const bests = files.map((content) => {
    const best = modules.map(() => [0, 0]);
    for (let round = 0; round < Number(rounds); round++) {
      const turns = modules.map((turn) => turn(content, level));
      assert.equal(turns[0].size, turns[1].size);
      turns.forEach(({ speeds }, m) => (best[m] = speeds.map((it, k) => Math.max(it, best[m][k]))));
    }
    return best;
  });
  ["compress", "decompress"].forEach((job, k) => {
    const [portable, vectors] = [0, 1].map((m) =>
      Math.exp(bests.reduce((sum, best) => sum + Math.log(best[m][k]), 0) / bests.length),
    );
    const ratio = (vectors / portable).toFixed(2);
    console.log(`-${level} ${job}: ${portable.toFixed(0)} ${vectors.toFixed(0)} ${ratio}x`);
  });
}
