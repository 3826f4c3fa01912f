/* pinhole.h over a checker that wasm2c has translated, with `-n checker -o checker.wasm.c`. */
#include "pinhole.h"

#include <setjmp.h>
#include <string.h>

#define WASM_RT_LIMIT PINHOLE_ARENA_SIZE
#include "checker.wasm.c"

_Static_assert(PINHOLE_ARENA_SIZE % 8 == 0, "an aligned access that starts in the arena must end in it");
_Static_assert(sizeof(pinhole_fault) == PINHOLE_FAULT_FIELD_SIZE, "pinhole_fault is the record at Arena.Fault");

static Z_checker_instance_t checker;
static jmp_buf caller;

Z_checker_instance_t *pinhole_instance(void) { return &checker; }

uint8_t *pinhole_arena(void) { return checker.w2c_memory.data; }

void pinhole_unwind(void) { longjmp(caller, 1); }

void pinhole_announce(uint32_t region, uint32_t length, const uint8_t *root) {
  memcpy(pinhole_arena() + PINHOLE_ARENA_LENGTHS + region * sizeof length, &length, sizeof length);
  if (root) memcpy(pinhole_arena() + PINHOLE_ARENA_ROOTS + region * PINHOLE_DIGEST_SIZE, root, PINHOLE_DIGEST_SIZE);
}

/* Not inlined, as a function that calls setjmp keeps its variables out of registers. */
__attribute__((noinline)) static void begin(uint32_t ram, uint32_t options, uint32_t fuel) {
  Z_checker_init_module();
  Z_checker_instantiate(&checker, NULL);
  Z_checkerZ_begin(&checker, ram, options, fuel);
}

__attribute__((noinline)) static int32_t step(void) { return (int32_t)Z_checkerZ_step(&checker); }

int32_t pinhole_begin(uint32_t ram, uint32_t options, uint32_t fuel) {
  if (setjmp(caller)) return PINHOLE_FAULTED;
  begin(ram < PINHOLE_ARENA_SIZE ? ram : PINHOLE_ARENA_SIZE, options, fuel);
  return 0;
}

int32_t pinhole_step(void) {
  if (setjmp(caller)) return PINHOLE_FAULTED;
  return step();
}

pinhole_fault pinhole_last_fault(void) {
  pinhole_fault fault;
  memcpy(&fault, pinhole_arena() + PINHOLE_ARENA_FAULT, sizeof fault);
  return fault;
}

#define IMPORT(name, ...) Z_embedderZ_##name(struct Z_embedder_instance_t *unused, __VA_ARGS__)

void IMPORT(readResident, u32 region, u32 offset, u32 length, u32 destination) {
  pinhole_read_resident(region, offset, length, wasm_rt_span(destination, length));
}

u32 IMPORT(requestPage, u32 region, u32 page, u32 length, u32 siblings, u32 destination) {
  return pinhole_request_page(region, page, length, siblings, wasm_rt_span(destination, length));
}

u32 IMPORT(nextSibling, u32 destination) {
  return pinhole_next_sibling(wasm_rt_span(destination, PINHOLE_DIGEST_SIZE));
}

void IMPORT(resetSwap, u32 depth) { pinhole_reset_swap(depth); }

void IMPORT(writeSwap, u32 page, u32 siblings, u32 source) {
  pinhole_write_swap(page, siblings, wasm_rt_span(source, PINHOLE_PAGE_SIZE));
}

void IMPORT(sha256Block, u32 state, u32 block) {
  pinhole_sha256_block((uint32_t *)wasm_rt_span(state, 32), (uint32_t *)wasm_rt_span(block, 64));
}

#ifdef PINHOLE_DIRECT
u32 IMPORT(residentPlace, u32 region) { return pinhole_resident_place(region); }

__attribute__((always_inline)) inline u32 IMPORT(residentByte, u32 place) { return pinhole_resident_byte(place); }
#endif
