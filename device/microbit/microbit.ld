/* The nRF51822 has 16 KiB of RAM; the card gets 4, or `card_ram`. The stack comes first, so that an overflow leaves
 * RAM and faults instead of reaching the arena. All flash after the image is the store. */
MEMORY {
  FLASH (rx) : ORIGIN = 0, LENGTH = 256K
  RAM (rw) : ORIGIN = 0x20000000, LENGTH = DEFINED(card_ram) ? card_ram : 4K
}

ENTRY(start)

SECTIONS {
  .text : {
    KEEP(*(.vectors))
    *(.text .text.* .rodata .rodata.*)
    . = ALIGN(4);
  } > FLASH
  image_end = .;
  store_start = ALIGN(1K);
  store_end = ORIGIN(FLASH) + LENGTH(FLASH);

  stack_bottom = ORIGIN(RAM);
  ram_end = ORIGIN(RAM) + LENGTH(RAM);
  .bss ((ram_end - SIZEOF(.bss)) & ~7) (NOLOAD) : {
    stack_top = .;
    *(.bss .bss.* COMMON)
  } > RAM

  .data : { *(.data .data.*) } > RAM
  ASSERT(SIZEOF(.data) == 0, "nothing copies initialised data to RAM")
  ASSERT(stack_top - stack_bottom >= 512, "the stack has too little room")

  /DISCARD/ : { *(.ARM.exidx*) }
}
