// A module of its own, so that the bundle takes only these from the library and loads them only when needed.
export { createBLAKE2b, createBLAKE2s, createRIPEMD160, createSHA3, createWhirlpool } from "hash-wasm";
