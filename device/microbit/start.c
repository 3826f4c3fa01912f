/* From reset to the card's main loop. */
#include "../board.h"
#include "nrf51.h"

enum { REQUEST_RESET = 0x05fa0004 };

/* A bug, such as an overflow of the stack, restarts the card with nothing accepted. It must not use the stack. */
__attribute__((naked)) static void restart(void) {
  __asm__ volatile("ldr r0, =%c0\n ldr r1, =%c1\n str r1, [r0]\n b .\n .ltorg"
                   :
                   : "i"(&RESET_CONTROL), "i"(REQUEST_RESET));
}

_Noreturn void start(void) {
  /* An interrupt only ends a `wfi`; none is taken. */
  __asm__ volatile("cpsid i");
  volatile uint32_t *word, *stack_pointer;
  __asm__ volatile("mov %0, sp" : "=r"(stack_pointer));
  for (word = stack_bottom; word < stack_pointer; word++) *word = STACK_PAINT;
  for (word = stack_top; word < ram_end; word++) *word = 0;
  __asm__ volatile("" ::: "memory");
  /* In this order: QEMU notices that the UART is listening only when something, such as the timer, wakes it. */
  open_serial();
  open_timer();
  card_serve();
}

__attribute__((section(".vectors"), used)) static const struct {
  uint32_t *stack;
  void (*reset)(void), (*non_maskable)(void), (*hard_fault)(void);
} VECTORS = {stack_top, start, restart, restart};
