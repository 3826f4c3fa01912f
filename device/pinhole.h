/* Pinhole's checker for C programs. docs/embedding.md says how to build and call it. There is one checker in a
 * program, in static memory, and it is not re-entrant. */
#ifndef PINHOLE_H
#define PINHOLE_H

#include <stdint.h>

#include "pinhole-constants.h"

#ifndef PINHOLE_ARENA_SIZE
#define PINHOLE_ARENA_SIZE 2048
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* assembly/format/faults.ts says what the numbers mean for each PINHOLE_FAULT_ code. */
typedef struct {
  int32_t code, unit, member, pc, expected, found, detail;
} pinhole_fault;

/* PINHOLE_ARENA_SIZE bytes on a word boundary. After PINHOLE_STEP_RECEIPT, the receipt is at PINHOLE_ARENA_RECEIPT. */
uint8_t *pinhole_arena(void);

/* Names one PINHOLE_REGION_ before pinhole_begin. `root` may be NULL for resident code or a resident certificate. */
void pinhole_announce(uint32_t region, uint32_t length, const uint8_t *root);

/* Starts a session in `ram` bytes of the arena, with PINHOLE_OPTION_ bits. Returns 0 or PINHOLE_FAULTED. */
int32_t pinhole_begin(uint32_t ram, uint32_t options, uint32_t fuel);

/* Returns a PINHOLE_STEP_, or PINHOLE_FAULTED, after which the next call goes on with the next unit. */
int32_t pinhole_step(void);

/* Why the last call returned PINHOLE_FAULTED. */
pinhole_fault pinhole_last_fault(void);

/* The embedder defines the rest; assembly/core/embedder.ts says what each must do. All pointers are into the arena
 * and on word boundaries. device/sha256.c has a pinhole_sha256_block for chips without one. */
void pinhole_read_resident(uint32_t region, uint32_t offset, uint32_t length, uint8_t *destination);
uint8_t pinhole_request_page(uint32_t region, uint32_t page, uint32_t length, uint32_t siblings, uint8_t *destination);
uint8_t pinhole_next_sibling(uint8_t *destination);
void pinhole_reset_swap(uint32_t depth);
void pinhole_write_swap(uint32_t page, uint32_t siblings, const uint8_t *source);
void pinhole_sha256_block(uint32_t state[8], uint32_t block[16]);

/* Only for a JOB-direct.wasm, with PINHOLE_DIRECT defined. */
uint32_t pinhole_resident_place(uint32_t region);
uint8_t pinhole_resident_byte(uint32_t place);

#ifdef __cplusplus
}
#endif

#endif
