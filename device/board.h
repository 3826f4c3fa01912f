/* What the card needs from a chip. assembly/card/board.ts says what each function must do. */
#ifndef PINHOLE_BOARD_H
#define PINHOLE_BOARD_H

#include <stdint.h>

typedef struct {
  uint32_t ram_bytes, flash_bytes, calibration;
  uint64_t instructions;
} board_measures;

void board_receive(uint8_t *destination, uint32_t length);
void board_send(const uint8_t *source, uint32_t length);

/* The store is mapped into memory, from a word boundary. */
const uint8_t *board_store(void);
uint32_t board_store_size(void);
uint32_t board_sector_size(void);
void board_erase_sector(uint32_t offset);
void board_write_store(uint32_t offset, const uint32_t *words, uint32_t count);

void board_start_measuring(void);
board_measures board_measure(void);

/* What the chip calls once it has started. */
_Noreturn void card_serve(void);

#endif
