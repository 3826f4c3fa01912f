/* The firmware's own measurements. Under QEMU's `-icount shift=6` an instruction takes 64 ns and the timer ticks every
 * 62.5 ns, so the timer counts instructions. A loop of known length shows the terminal whether that holds. */
#include "../board.h"
#include "../pinhole.h"
#include "nrf51.h"

enum { THIRTY_TWO_BITS = 3 };

static uint64_t ticks;
static uint32_t resumed_at;

void open_timer(void) {
  TIMER_BIT_MODE = THIRTY_TWO_BITS;
  TIMER_PRESCALER = 0;
  TIMER_START = 1;
}

static uint32_t now(void) {
  TIMER_CAPTURE = 1;
  return TIMER_CAPTURED;
}

void pause_counting(void) { ticks += now() - resumed_at; }

void resume_counting(void) { resumed_at = now(); }

void board_start_measuring(void) {
  ticks = 0;
  resume_counting();
}

static uint64_t instructions_so_far(void) {
  pause_counting();
  resume_counting();
  return ticks * 125 / 128;
}

static uint32_t count_known_loop(void) {
  uint32_t turns = PINHOLE_CALIBRATION_INSTRUCTIONS / 2;
  const uint64_t before = instructions_so_far(), ticks_before = ticks;
  __asm__ volatile(".syntax unified\n1: subs %0, #1\n bne 1b" : "+l"(turns) : : "cc");
  const uint64_t after = instructions_so_far();
  ticks = ticks_before;
  return (uint32_t)(after - before);
}

static uint32_t ram_used(void) {
  const uint32_t *deepest = stack_bottom;
  while (*deepest == STACK_PAINT) deepest++;
  return (uintptr_t)ram_end - (uintptr_t)deepest;
}

board_measures board_measure(void) {
  board_measures measures;
  measures.instructions = instructions_so_far();
  measures.calibration = count_known_loop();
  measures.ram_bytes = ram_used();
  measures.flash_bytes = (uintptr_t)image_end;
  return measures;
}
