/* The link: the UART that a micro:bit wires to its USB port. */
#include "../board.h"
#include "nrf51.h"

enum {
  TX_PIN = 24,
  RX_PIN = 25,
  BAUD_115200 = 0x01d7e000,
  ENABLED = 4,
  RX_READY_EVENT = 1 << 2,
  UART_INTERRUPT = 1 << 2,
};

void open_serial(void) {
  UART_ENABLE = ENABLED;
  UART_TX_PIN = TX_PIN;
  UART_RX_PIN = RX_PIN;
  UART_BAUD_RATE = BAUD_115200;
  UART_INTERRUPT_SET = RX_READY_EVENT;
  INTERRUPT_ENABLE = UART_INTERRUPT;
  UART_START_TX = 1;
  UART_START_RX = 1;
}

void board_receive(uint8_t *destination, uint32_t length) {
  pause_counting();
  while (length--) {
    while (!UART_RX_READY) {
      INTERRUPT_CLEAR_PENDING = UART_INTERRUPT;
      /* A byte that comes after this test leaves the interrupt pending, so it cannot be slept through. */
      if (!UART_RX_READY) __asm__ volatile("wfi");
    }
    UART_RX_READY = 0;
    *destination++ = (uint8_t)UART_RX;
  }
  resume_counting();
}

void board_send(const uint8_t *source, uint32_t length) {
  pause_counting();
  while (length--) {
    UART_TX = *source++;
    while (!UART_TX_READY) continue;
    UART_TX_READY = 0;
  }
  resume_counting();
}
