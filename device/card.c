/* Joins the card protocol, which wasm2c has translated with `-n card -o card.wasm.c`, to a checker and a board. */
#include "board.h"
#include "pinhole.h"

#define WASM_RT_LIMIT (PINHOLE_ARENA_SIZE + PINHOLE_CARD_BUFFER_SIZE)
#include "card.wasm.c"

_Static_assert(PINHOLE_SPARE_SIZE >= PINHOLE_CARD_BUFFER_SIZE, "the card's buffer follows the arena");

static Z_card_instance_t card;

void card_serve(void) {
  Z_card_init_module();
  Z_card_instantiate(&card, NULL, pinhole_instance());
  for (;;) Z_cardZ_serve(&card);
}

/* The checker's imports. */

static u32 address_of(const uint8_t *pointer) { return (u32)(pointer - pinhole_arena()); }

void pinhole_read_resident(uint32_t region, uint32_t offset, uint32_t length, uint8_t *destination) {
  Z_cardZ_readResident(&card, region, offset, length, address_of(destination));
}

uint32_t pinhole_resident_place(uint32_t region) { return Z_cardZ_residentPlace(&card, region); }

uint8_t pinhole_resident_byte(uint32_t place) { return board_store()[place]; }

uint8_t pinhole_request_page(uint32_t region, uint32_t page, uint32_t length, uint32_t siblings, uint8_t *destination) {
  return Z_cardZ_requestPage(&card, region, page, length, siblings, address_of(destination));
}

uint8_t pinhole_next_sibling(uint8_t *destination) { return Z_cardZ_nextSibling(&card, address_of(destination)); }

void pinhole_reset_swap(uint32_t depth) { Z_cardZ_resetSwap(&card, depth); }

void pinhole_write_swap(uint32_t page, uint32_t siblings, const uint8_t *source) {
  Z_cardZ_writeSwap(&card, page, siblings, address_of(source));
}

/* The card's imports. */

#define IMPORT(name, ...) Z_boardZ_##name(struct Z_board_instance_t *unused, ##__VA_ARGS__)

u32 IMPORT(job) { return PINHOLE_JOB; }

u32 IMPORT(arenaSize) { return PINHOLE_ARENA_SIZE; }

u32 IMPORT(begin, u32 ram, u32 options, u32 fuel) { return (u32)pinhole_begin(ram, options, fuel); }

u32 IMPORT(step) { return (u32)pinhole_step(); }

void IMPORT(receive, u32 destination, u32 length) { board_receive(wasm_rt_span(destination, length), length); }

void IMPORT(send, u32 source, u32 length) { board_send(wasm_rt_span(source, length), length); }

u32 IMPORT(storeSize) { return board_store_size(); }

u32 IMPORT(sectorSize) { return board_sector_size(); }

void IMPORT(eraseSector, u32 offset) { board_erase_sector(offset); }

void IMPORT(writeStore, u32 offset, u32 length, u32 source) {
  board_write_store(offset, (const uint32_t *)wasm_rt_span(source, length), length / 4);
}

/* Assigned whole, this moves several words with each instruction. */
typedef struct {
  uint32_t words[8];
} stride;

void IMPORT(readStore, u32 offset, u32 length, u32 destination) {
  uint8_t *to = wasm_rt_span(destination, length);
  const uint8_t *from = board_store() + offset;
  for (; length >= sizeof(stride); length -= sizeof(stride), to += sizeof(stride), from += sizeof(stride))
    *(stride *)to = *(const stride *)from;
  while (length--) *to++ = *from++;
}

void IMPORT(startMeasuring) { board_start_measuring(); }

u32 IMPORT(measure, u32 destination) {
  const board_measures measures = board_measure();
  uint32_t *record = (uint32_t *)wasm_rt_span(destination, PINHOLE_MEASURE_SIZE);
  record[PINHOLE_MEASURE_RAM_BYTES / 4] = __builtin_bswap32(measures.ram_bytes);
  record[PINHOLE_MEASURE_FLASH_BYTES / 4] = __builtin_bswap32(measures.flash_bytes);
  record[PINHOLE_MEASURE_CALIBRATION / 4] = __builtin_bswap32(measures.calibration);
  record[PINHOLE_MEASURE_INSTRUCTIONS / 4] = __builtin_bswap32((uint32_t)(measures.instructions >> 32));
  record[PINHOLE_MEASURE_INSTRUCTIONS / 4 + 1] = __builtin_bswap32((uint32_t)measures.instructions);
  return true;
}
