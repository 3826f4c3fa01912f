/* The SHA-256 compression function, FIPS 180-4 section 6.2.2, shaped for a processor with eight usable registers. */
#include <stdbool.h>

#include "pinhole.h"

static const uint32_t ROUND_CONSTANTS[64] = {
    0x428a2f98, 0x71374491, 0xb5c0fbcf, 0xe9b5dba5, 0x3956c25b, 0x59f111f1, 0x923f82a4, 0xab1c5ed5,
    0xd807aa98, 0x12835b01, 0x243185be, 0x550c7dc3, 0x72be5d74, 0x80deb1fe, 0x9bdc06a7, 0xc19bf174,
    0xe49b69c1, 0xefbe4786, 0x0fc19dc6, 0x240ca1cc, 0x2de92c6f, 0x4a7484aa, 0x5cb0a9dc, 0x76f988da,
    0x983e5152, 0xa831c66d, 0xb00327c8, 0xbf597fc7, 0xc6e00bf3, 0xd5a79147, 0x06ca6351, 0x14292967,
    0x27b70a85, 0x2e1b2138, 0x4d2c6dfc, 0x53380d13, 0x650a7354, 0x766a0abb, 0x81c2c92e, 0x92722c85,
    0xa2bfe8a1, 0xa81a664b, 0xc24b8b70, 0xc76c51a3, 0xd192e819, 0xd6990624, 0xf40e3585, 0x106aa070,
    0x19a4c116, 0x1e376c08, 0x2748774c, 0x34b0bcb5, 0x391c0cb3, 0x4ed8aa4a, 0x5b9cca4f, 0x682e6ff3,
    0x748f82ee, 0x78a5636f, 0x84c87814, 0x8cc70208, 0x90befffa, 0xa4506ceb, 0xbef9a3f7, 0xc67178f2,
};

/* Every Merkle node is a message of 64 bytes, so nearly half of all blocks are the one that pads it.
 * This is its message schedule, with the round constants added. */
static const uint32_t NODE_PADDING_SCHEDULE[64] = {
    0xc28a2f98, 0x71374491, 0xb5c0fbcf, 0xe9b5dba5, 0x3956c25b, 0x59f111f1, 0x923f82a4, 0xab1c5ed5,
    0xd807aa98, 0x12835b01, 0x243185be, 0x550c7dc3, 0x72be5d74, 0x80deb1fe, 0x9bdc06a7, 0xc19bf374,
    0x649b69c1, 0xf0fe4786, 0x0fe1edc6, 0x240cf254, 0x4fe9346f, 0x6cc984be, 0x61b9411e, 0x16f988fa,
    0xf2c65152, 0xa88e5a6d, 0xb019fc65, 0xb9d99ec7, 0x9a1231c3, 0xe70eeaa0, 0xfdb1232b, 0xc7353eb0,
    0x3069bad5, 0xcb976d5f, 0x5a0f118f, 0xdc1eeefd, 0x0a35b689, 0xde0b7a04, 0x58f4ca9d, 0xe15d5b16,
    0x007f3e86, 0x37088980, 0xa507ea32, 0x6fab9537, 0x17406110, 0x0d8cd6f1, 0xcdaa3b6d, 0xc0bbbe37,
    0x83613bda, 0xdb48a363, 0x0b02e931, 0x6fd15ca7, 0x521afaca, 0x31338431, 0x6ed41a95, 0x6d437890,
    0xc39c91f2, 0x9eccabbd, 0xb5c9a0e6, 0x532fb63c, 0xd2c741c6, 0x07237ea3, 0xa4954b68, 0x4c191d76,
};

#define ROTATE(x, bits) ((x) >> (bits) | (x) << (32 - (bits)))

/* Nested, the rotations need one temporary. */
#define BIG_SIGMA0(x) ROTATE(ROTATE(ROTATE(x, 9) ^ (x), 11) ^ (x), 2)
#define BIG_SIGMA1(x) ROTATE(ROTATE(ROTATE(x, 14) ^ (x), 5) ^ (x), 6)
#define SMALL_SIGMA0(x) (ROTATE(ROTATE(x, 11) ^ (x), 7) ^ (x) >> 3)
#define SMALL_SIGMA1(x) (ROTATE(ROTATE(x, 2) ^ (x), 17) ^ (x) >> 10)

/* Makes the compiler finish a value here. Left to interleave the work, it runs out of registers and spills. */
#define SETTLE(value) __asm__ volatile("" : "+r"(value) : : "memory")

/* The variable that is `letter` places after a in round `round`. Rounds rename the variables instead of moving them. */
#define VARIABLE(letter, round) variables[((letter) - (round)) & 7]

/* a and e stay in registers, and so does b ^ c, which is the a ^ b of the round before. */
#define ROUND(round)                                                       \
  do {                                                                     \
    uint32_t sum = BIG_SIGMA1(e);                                          \
    SETTLE(sum);                                                           \
    const uint32_t g = VARIABLE(6, round);                                 \
    sum += ((VARIABLE(5, round) ^ g) & e) ^ g;                             \
    SETTLE(sum);                                                           \
    sum += schedule[round] + VARIABLE(7, round);                           \
    SETTLE(sum);                                                           \
    VARIABLE(3, round) = e = VARIABLE(3, round) + sum;                     \
    sum += BIG_SIGMA0(a);                                                  \
    SETTLE(sum);                                                           \
    const uint32_t b = VARIABLE(1, round), a_xor_b = a ^ b;                \
    VARIABLE(7, round) = a = sum + ((a_xor_b & b_xor_c) ^ b);              \
    b_xor_c = a_xor_b;                                                     \
    SETTLE(a);                                                             \
  } while (0)

__attribute__((noinline)) static void run_rounds(uint32_t state[8], const uint32_t *schedule) {
  volatile uint32_t variables[8];
#pragma GCC unroll 8
  for (int i = 0; i < 8; i++) variables[i] = state[i];
  uint32_t a = state[0], e = state[4], b_xor_c = state[1] ^ state[2];
  /* Not needed by the rounds, so kept out of their registers. */
  uint32_t *volatile result = state;
  const uint32_t *volatile end = schedule + 64;
  do {
    ROUND(0);
    ROUND(1);
    ROUND(2);
    ROUND(3);
    ROUND(4);
    ROUND(5);
    ROUND(6);
    ROUND(7);
    schedule += 8;
  } while (schedule != end);
  state = result;
#pragma GCC unroll 8
  for (int i = 0; i < 8; i++) state[i] += variables[i];
}

static bool is_node_padding(const uint32_t block[16]) {
  if (block[0] != __builtin_bswap32(0x80000000) || block[15] != __builtin_bswap32(512)) return false;
  uint32_t between = 0;
#pragma GCC unroll 14
  for (int i = 1; i < 15; i++) between |= block[i];
  return between == 0;
}

__attribute__((noinline)) static void expand(uint32_t schedule[64], const uint32_t block[16]) {
#pragma GCC unroll 16
  for (int i = 0; i < 16; i++) schedule[i] = __builtin_bswap32(block[i]);
  const uint32_t *constant = ROUND_CONSTANTS;
  uint32_t *word = schedule, oldest = word[0];
  /* A word gets its constant once no later word depends on it. */
  for (; constant != ROUND_CONSTANTS + 48; word += 8, constant += 8) {
#pragma GCC unroll 8
    for (int i = 0; i < 8; i++) {
      word[i] = oldest + constant[i];
      uint32_t sum = oldest + word[i + 9];
      SETTLE(sum);
      sum += SMALL_SIGMA1(word[i + 14]);
      SETTLE(sum);
      oldest = word[i + 1];
      word[i + 16] = sum + SMALL_SIGMA0(oldest);
      SETTLE(oldest);
    }
  }
#pragma GCC unroll 16
  for (int i = 0; i < 16; i++) word[i] += constant[i];
}

void pinhole_sha256_block(uint32_t state[8], uint32_t block[16]) {
  if (is_node_padding(block)) {
    run_rounds(state, NODE_PADDING_SCHEDULE);
  } else {
    uint32_t schedule[64];
    expand(schedule, block);
    run_rounds(state, schedule);
  }
}
