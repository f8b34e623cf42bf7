// Runs the `main` of a module for wasm32-unknown-unknown. It can print nothing there, but a panic is a trap.
import { readFileSync } from "node:fs";

const { instance } = await WebAssembly.instantiate(readFileSync(process.argv[2]));
const status = instance.exports.main(0, 0);
console.log(`${process.argv[2]} ended with status ${status}`);
process.exit(status);
