// The SHA-256 compression function, FIPS 180-4 section 6.2.2. The round constants are arguments, so they live in
// code and take no RAM. The block itself serves as the last 16 words of the message schedule.
import { Arena } from "../format/abi";
import { swapWords } from "./words";

const LOW: i32 = Arena.Block;
const HIGH: i32 = Arena.Block + 32;

class Working {
  static a: u32 = 0;
  static b: u32 = 0;
  static c: u32 = 0;
  static d: u32 = 0;
  static e: u32 = 0;
  static f: u32 = 0;
  static g: u32 = 0;
  static h: u32 = 0;
}

function firstSum(e: u32, f: u32, g: u32): u32 {
  return (rotr(e, 6) ^ rotr(e, 11) ^ rotr(e, 25)) + (g ^ (e & (f ^ g)));
}

function secondSum(a: u32, b: u32, c: u32): u32 {
  return (rotr(a, 2) ^ rotr(a, 13) ^ rotr(a, 22)) + ((a & b) | (c & (a | b)));
}

/** Each round renames the eight variables instead of moving them; after eight rounds the names are back. */
function eightRounds(w: i32, k0: u32, k1: u32, k2: u32, k3: u32, k4: u32, k5: u32, k6: u32, k7: u32): void {
  let a = Working.a;
  let b = Working.b;
  let c = Working.c;
  let d = Working.d;
  let e = Working.e;
  let f = Working.f;
  let g = Working.g;
  let h = Working.h;
  h += inline.always(firstSum(e, f, g)) + k0 + load<u32>(w, 0);
  d += h;
  h += inline.always(secondSum(a, b, c));
  g += inline.always(firstSum(d, e, f)) + k1 + load<u32>(w, 4);
  c += g;
  g += inline.always(secondSum(h, a, b));
  f += inline.always(firstSum(c, d, e)) + k2 + load<u32>(w, 8);
  b += f;
  f += inline.always(secondSum(g, h, a));
  e += inline.always(firstSum(b, c, d)) + k3 + load<u32>(w, 12);
  a += e;
  e += inline.always(secondSum(f, g, h));
  d += inline.always(firstSum(a, b, c)) + k4 + load<u32>(w, 16);
  h += d;
  d += inline.always(secondSum(e, f, g));
  c += inline.always(firstSum(h, a, b)) + k5 + load<u32>(w, 20);
  g += c;
  c += inline.always(secondSum(d, e, f));
  b += inline.always(firstSum(g, h, a)) + k6 + load<u32>(w, 24);
  f += b;
  b += inline.always(secondSum(c, d, e));
  a += inline.always(firstSum(f, g, h)) + k7 + load<u32>(w, 28);
  e += a;
  a += inline.always(secondSum(b, c, d));
  Working.a = a;
  Working.b = b;
  Working.c = c;
  Working.d = d;
  Working.e = e;
  Working.f = f;
  Working.g = g;
  Working.h = h;
}

/** Replaces the 16 words of the schedule by the next 16. */
function extendSchedule(): void {
  let oldest = load<u32>(Arena.Block);
  let late = load<u32>(Arena.Block + 56);
  let latest = load<u32>(Arena.Block + 60);
  for (let at = 0; at < 64; at += 4) {
    const early = load<u32>((at + 4) & 63, Arena.Block);
    const mixed = (rotr(early, 7) ^ rotr(early, 18) ^ (early >> 3)) + (rotr(late, 17) ^ rotr(late, 19) ^ (late >> 10));
    late = latest;
    latest = oldest + load<u32>((at + 36) & 63, Arena.Block) + mixed;
    oldest = early;
    store<u32>(at, latest, Arena.Block);
  }
}

/** Absorbs and overwrites `Arena.Block`. */
export function builtInBlock(state: i32): void {
  swapWords(Arena.Block, 64);
  Working.a = load<u32>(state, 0);
  Working.b = load<u32>(state, 4);
  Working.c = load<u32>(state, 8);
  Working.d = load<u32>(state, 12);
  Working.e = load<u32>(state, 16);
  Working.f = load<u32>(state, 20);
  Working.g = load<u32>(state, 24);
  Working.h = load<u32>(state, 28);
  eightRounds(LOW, 0x428a2f98, 0x71374491, 0xb5c0fbcf, 0xe9b5dba5, 0x3956c25b, 0x59f111f1, 0x923f82a4, 0xab1c5ed5);
  eightRounds(HIGH, 0xd807aa98, 0x12835b01, 0x243185be, 0x550c7dc3, 0x72be5d74, 0x80deb1fe, 0x9bdc06a7, 0xc19bf174);
  extendSchedule();
  eightRounds(LOW, 0xe49b69c1, 0xefbe4786, 0x0fc19dc6, 0x240ca1cc, 0x2de92c6f, 0x4a7484aa, 0x5cb0a9dc, 0x76f988da);
  eightRounds(HIGH, 0x983e5152, 0xa831c66d, 0xb00327c8, 0xbf597fc7, 0xc6e00bf3, 0xd5a79147, 0x06ca6351, 0x14292967);
  extendSchedule();
  eightRounds(LOW, 0x27b70a85, 0x2e1b2138, 0x4d2c6dfc, 0x53380d13, 0x650a7354, 0x766a0abb, 0x81c2c92e, 0x92722c85);
  eightRounds(HIGH, 0xa2bfe8a1, 0xa81a664b, 0xc24b8b70, 0xc76c51a3, 0xd192e819, 0xd6990624, 0xf40e3585, 0x106aa070);
  extendSchedule();
  eightRounds(LOW, 0x19a4c116, 0x1e376c08, 0x2748774c, 0x34b0bcb5, 0x391c0cb3, 0x4ed8aa4a, 0x5b9cca4f, 0x682e6ff3);
  eightRounds(HIGH, 0x748f82ee, 0x78a5636f, 0x84c87814, 0x8cc70208, 0x90befffa, 0xa4506ceb, 0xbef9a3f7, 0xc67178f2);
  store<u32>(state, load<u32>(state, 0) + Working.a, 0);
  store<u32>(state, load<u32>(state, 4) + Working.b, 4);
  store<u32>(state, load<u32>(state, 8) + Working.c, 8);
  store<u32>(state, load<u32>(state, 12) + Working.d, 12);
  store<u32>(state, load<u32>(state, 16) + Working.e, 16);
  store<u32>(state, load<u32>(state, 20) + Working.f, 20);
  store<u32>(state, load<u32>(state, 24) + Working.g, 24);
  store<u32>(state, load<u32>(state, 28) + Working.h, 28);
}
