/* The smallest embedder: three files stand for a device's flash, so every region is resident.
 * Usage: example CODE CERTIFICATE PLATFORM. Prints each fault, or the receipt. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../pinhole.h"

enum { REGIONS = 3, FUEL = 2000000000 };

static uint8_t *flash[REGIONS];

void pinhole_read_resident(uint32_t region, uint32_t offset, uint32_t length, uint8_t *destination) {
  memcpy(destination, flash[region] + offset, length);
}

/* With no paged region, and without PINHOLE_OPTION_SWAP, the checker never asks a terminal for anything. */
uint8_t pinhole_request_page(uint32_t region, uint32_t page, uint32_t length, uint32_t siblings, uint8_t *to) {
  abort();
}
uint8_t pinhole_next_sibling(uint8_t *destination) { abort(); }
void pinhole_reset_swap(uint32_t depth) { abort(); }
void pinhole_write_swap(uint32_t page, uint32_t siblings, const uint8_t *source) { abort(); }

static void install(uint32_t region, const char *path) {
  FILE *file = fopen(path, "rb");
  const long size = file && fseek(file, 0, SEEK_END) == 0 ? ftell(file) : -1;
  /* A platform image ends with its root. */
  const long root_size = region == PINHOLE_REGION_PLATFORM ? PINHOLE_DIGEST_SIZE : 0;
  if (size <= root_size || fseek(file, 0, SEEK_SET) != 0 || !(flash[region] = malloc(size)) ||
      fread(flash[region], size, 1, file) != 1) {
    fprintf(stderr, "cannot read %s\n", path);
    exit(2);
  }
  fclose(file);
  pinhole_announce(region, size - root_size, root_size ? flash[region] + size - root_size : NULL);
}

static void print_fault(void) {
  const pinhole_fault fault = pinhole_last_fault();
  printf("fault %d in unit %d at pc %d\n", (int)fault.code, (int)fault.unit, (int)fault.pc);
}

int main(int count, char **arguments) {
  if (count != 1 + REGIONS) {
    fputs("usage: example CODE CERTIFICATE PLATFORM\n", stderr);
    return 2;
  }
  for (uint32_t region = 0; region < REGIONS; region++) install(region, arguments[1 + region]);

  const uint32_t options =
      PINHOLE_OPTION_RESIDENT_CODE | PINHOLE_OPTION_RESIDENT_CERTIFICATE | PINHOLE_OPTION_RESIDENT_PLATFORM;
  if (pinhole_begin(PINHOLE_ARENA_SIZE, options, FUEL) == PINHOLE_FAULTED) print_fault();
  int32_t step;
  do {
    step = pinhole_step();
    if (step == PINHOLE_FAULTED) print_fault();
  } while (step != PINHOLE_STEP_REFUSED && step != PINHOLE_STEP_RECEIPT);
  if (step == PINHOLE_STEP_REFUSED) return 1;

  for (int at = 0; at < PINHOLE_RECEIPT_FIELD_SIZE; at++) printf("%02x", pinhole_arena()[PINHOLE_ARENA_RECEIPT + at]);
  putchar('\n');
  return 0;
}
