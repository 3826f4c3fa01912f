/* The store: flash, which is writable only inside these functions. */
#include "../board.h"
#include "nrf51.h"

enum { SECTOR_SIZE = 1024 };
enum { READ_ONLY, WRITE, ERASE };

const uint8_t *board_store(void) { return (const uint8_t *)store_start; }

uint32_t board_store_size(void) { return (uintptr_t)store_end - (uintptr_t)store_start; }

uint32_t board_sector_size(void) { return SECTOR_SIZE; }

static void wait_for_flash(void) {
  while (!FLASH_READY) continue;
}

void board_erase_sector(uint32_t offset) {
  FLASH_MODE = ERASE;
  FLASH_ERASE_SECTOR = (uintptr_t)store_start + offset;
  wait_for_flash();
  FLASH_MODE = READ_ONLY;
}

void board_write_store(uint32_t offset, const uint32_t *words, uint32_t count) {
  volatile uint32_t *to = store_start + offset / 4;
  FLASH_MODE = WRITE;
  while (count--) {
    *to++ = *words++;
    wait_for_flash();
  }
  FLASH_MODE = READ_ONLY;
}
