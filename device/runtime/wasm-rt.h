/* Stands in for wabt's runtime, for the output of wasm2c 1.0.32: one static memory, no heap and no signals.
 * The file that includes a module defines WASM_RT_LIMIT, the number of bytes that this module may reach. */
#ifndef WASM_RT_H_
#define WASM_RT_H_

#include <stdbool.h>
#include <stdint.h>

#include "../pinhole.h"

#if __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "Wasm memory is accessed directly, so the processor must be little-endian"
#endif

/* Linear memory after the arena, for a module that shares it. */
#ifndef PINHOLE_SPARE_SIZE
#define PINHOLE_SPARE_SIZE 0
#endif

typedef struct {
  _Alignas(8) uint8_t data[PINHOLE_ARENA_SIZE + PINHOLE_SPARE_SIZE];
  /* Named only by wasm2c's helpers for bulk memory, which Wasm 1.0 does not use. */
  uint32_t size;
} wasm_rt_memory_t;

/* For a module that imports the checker's memory. */
struct Z_checker_instance_t *pinhole_instance(void);

typedef enum {
  WASM_RT_TRAP_OOB,
  WASM_RT_TRAP_INT_OVERFLOW,
  WASM_RT_TRAP_DIV_BY_ZERO,
  WASM_RT_TRAP_UNREACHABLE,
} wasm_rt_trap_t;

/* Returns from pinhole_begin or pinhole_step with PINHOLE_FAULTED. */
_Noreturn void pinhole_unwind(void);

/* A fault is `unreachable`. Any other trap is a bug, and must not pass for a verdict, so it stops the processor. */
#define wasm_rt_trap(trap) ((trap) == WASM_RT_TRAP_UNREACHABLE ? pinhole_unwind() : __builtin_trap())

#define LIKELY(condition) __builtin_expect(!!(condition), 1)
#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)

/* The audit has shown that nothing recurses. */
#define WASM_RT_USE_STACK_DEPTH_COUNT 0

/* wasm2c uses this for each load and store, with the address in `addr`. Its own check in 64 bits is turned off for one
 * in 32, which is enough for an aligned access, and alignment lets the copy compile to one instruction. */
#define WASM_RT_MEMCHECK_SIGNAL_HANDLER 1
#define wasm_rt_memcpy(to, from, size)                                                          \
  do {                                                                                          \
    if (UNLIKELY((uint32_t)addr >= WASM_RT_LIMIT)) __builtin_trap();                            \
    __builtin_memcpy(__builtin_assume_aligned(to, size), __builtin_assume_aligned(from, size), size); \
  } while (0)

/* When it optimises for size, the compiler would make calls of these. */
#define WASM_RT_INLINE static inline __attribute__((always_inline))
WASM_RT_INLINE uint32_t i32_load(wasm_rt_memory_t *memory, uint64_t address);
WASM_RT_INLINE uint32_t i32_load8_u(wasm_rt_memory_t *memory, uint64_t address);
WASM_RT_INLINE uint32_t i32_load16_u(wasm_rt_memory_t *memory, uint64_t address);
WASM_RT_INLINE void i32_store(wasm_rt_memory_t *memory, uint64_t address, uint32_t value);
WASM_RT_INLINE void i32_store8(wasm_rt_memory_t *memory, uint64_t address, uint32_t value);

/* A module's address for `length` bytes, as a pointer. */
static inline uint8_t *wasm_rt_span(uint32_t address, uint32_t length) {
  if (UNLIKELY(length > WASM_RT_LIMIT || address > WASM_RT_LIMIT - length)) __builtin_trap();
  return pinhole_arena() + address;
}

#define wasm_rt_is_initialized() true
#define wasm_rt_allocate_memory(memory, initial_pages, max_pages) ((void)0)
#define wasm_rt_free_memory(memory) ((void)0)

/* wasm2c names these in every module. The audit has shown that there are no indirect calls. */
#define wasm_rt_register_func_type(...) 0
#define wasm_rt_externref_null_value NULL
typedef void (*wasm_rt_function_ptr_t)(void);
typedef void *wasm_rt_externref_t;
typedef struct {
  uint32_t func_type;
  wasm_rt_function_ptr_t func;
  void *module_instance;
} wasm_rt_funcref_t;
typedef struct {
  wasm_rt_funcref_t *data;
  uint32_t size;
} wasm_rt_funcref_table_t;
typedef struct {
  wasm_rt_externref_t *data;
  uint32_t size;
} wasm_rt_externref_table_t;

#endif
