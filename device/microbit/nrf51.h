/* The registers of the nRF51822 and its Cortex-M0 that the firmware uses, and what its files share. */
#ifndef PINHOLE_NRF51_H
#define PINHOLE_NRF51_H

#include <stdint.h>

#define REGISTER(address) (*(volatile uint32_t *)(address))

#define UART_START_RX REGISTER(0x40002000)
#define UART_START_TX REGISTER(0x40002008)
#define UART_RX_READY REGISTER(0x40002108)
#define UART_TX_READY REGISTER(0x4000211c)
#define UART_INTERRUPT_SET REGISTER(0x40002304)
#define UART_ENABLE REGISTER(0x40002500)
#define UART_TX_PIN REGISTER(0x4000250c)
#define UART_RX_PIN REGISTER(0x40002514)
#define UART_RX REGISTER(0x40002518)
#define UART_TX REGISTER(0x4000251c)
#define UART_BAUD_RATE REGISTER(0x40002524)

#define TIMER_START REGISTER(0x40008000)
#define TIMER_CAPTURE REGISTER(0x40008040)
#define TIMER_BIT_MODE REGISTER(0x40008508)
#define TIMER_PRESCALER REGISTER(0x40008510)
#define TIMER_CAPTURED REGISTER(0x40008540)

#define FLASH_READY REGISTER(0x4001e400)
#define FLASH_MODE REGISTER(0x4001e504)
#define FLASH_ERASE_SECTOR REGISTER(0x4001e508)

#define INTERRUPT_ENABLE REGISTER(0xe000e100)
#define INTERRUPT_CLEAR_PENDING REGISTER(0xe000e280)
#define RESET_CONTROL REGISTER(0xe000ed0c)

/* From microbit.ld. */
extern uint32_t image_end[], store_start[], store_end[], stack_bottom[], stack_top[], ram_end[];

/* Fills the unused stack, to find its high-water mark. */
#define STACK_PAINT 0xc5acce55

void open_serial(void);
void open_timer(void);

/* The instruction counter stands still between these two. */
void pause_counting(void);
void resume_counting(void);

#endif
