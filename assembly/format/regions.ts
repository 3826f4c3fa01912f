// An address names one byte outside the arena:
//
//   31 30  29 28                   7 6      0
//   | 0|region|    page in region   | byte   |

export enum Region {
  Code = 0,
  Certificate = 1,
  Platform = 2,
  /** Inside the checker, its constant words. In a request to the embedder, the swapped-out state. */
  Private = 3,
}

export const REGION_SHIFT = 29;
export const OFFSET_MASK = (1 << REGION_SHIFT) - 1;
/** Leaves room to add any 24-bit offset to an address without reaching the next region. */
export const MAX_REGION_LENGTH = 480 << 20;

export const CODE = 0;
export const CERTIFICATE = 1 << REGION_SHIFT;
export const PLATFORM = 2 << REGION_SHIFT;
export const CONSTANTS = 3 << REGION_SHIFT;

export const PAGE_SHIFT = 7;
export const PAGE_SIZE = 1 << PAGE_SHIFT;
export const DIGEST_SIZE = 32;
/** A page's key is its address >> PAGE_SHIFT: the region, then this many bits of page number. */
export const PAGE_BITS = REGION_SHIFT - PAGE_SHIFT;
/** Resident and constant pages take about this many places in each set of the cache, if paged ones want the rest. */
export const CHEAP_PAGES = 4;
/** The bit above a page's key. */
export const LEVEL_MARK = 1 << (PAGE_BITS + 2);

/**
 * The code region. As in every Pinhole format, numbers are big-endian.
 *
 *   u32 magic | u16 version | u16 job | u32 units | u32 classes | { u32 length, bytes } for each class
 *
 * The units come first and are judged. The rest are class path classes, which are not.
 */
export enum CodeHeader {
  Magic = 0,
  Version = 4,
  UnitCount = 8,
  ClassCount = 12,
  Size = 16,
}
/** "PHCD" */
export const CODE_MAGIC = 0x50484344;
/** Version 1, class files. */
export const CLASS_CODE_VERSION = 0x00010001;
/** Version 1, the load file of one Java Card package. */
export const CAP_CODE_VERSION = 0x00010002;

/**
 * Certificates and platform images share one container. A checker ignores sections that it does not know.
 *
 *   u32 magic | u16 version | u16 sections | u32 length | u32 CRC-32 of what follows | { u32 id, offset, length }
 */
export enum Container {
  Magic = 0,
  Version = 4,
  SectionCount = 6,
  Length = 8,
  Checksum = 12,
  Sections = 16,
}
export enum SectionEntry {
  Id = 0,
  Offset = 4,
  Length = 8,
  Size = 12,
}
export enum Section {
  ClassIndex = 1,
  Classes = 2,
  Names = 3,
  Shortcuts = 4,
  CapHints = 16,
  CapPackages = 17,
  CapClasses = 18,
  CapMembers = 19,
  CapSignatures = 20,
  CapNames = 21,
}
/** "PHCT" */
export const CERTIFICATE_MAGIC = 0x50484354;
/** "PHPL" */
export const PLATFORM_MAGIC = 0x5048504c;
export const CONTAINER_VERSION = 1;
