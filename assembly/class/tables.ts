// Finds the class tables in the certificate and the platform image.

import { i32At } from "../core/read";
import { certificateSection, findSection, sectionLength, sectionStart } from "../core/session";
import { Fault } from "../format/faults";
import { CLASS_ENTRY_SIZE } from "../format/hints";
import { CERTIFICATE, Container, PLATFORM, PLATFORM_MAGIC, Section, SectionEntry } from "../format/regions";
import { Table } from "./records";

/** Returns the entry of the Classes section. */
export function openTables(): i32 {
  let entry = findSection(PLATFORM, PLATFORM_MAGIC, Section.ClassIndex, Fault.BadPlatform);
  Table.platformIndex = sectionStart(entry, PLATFORM);
  Table.platformCount = sectionLength(entry) / CLASS_ENTRY_SIZE;
  entry = PLATFORM + Container.Sections;
  Table.shortcuts = i32At(entry + SectionEntry.Id) === Section.Shortcuts ? sectionStart(entry, PLATFORM) : 0;
  entry = certificateSection(Section.ClassIndex);
  Table.certificateIndex = sectionStart(entry, CERTIFICATE);
  Table.certificateCount = sectionLength(entry) / CLASS_ENTRY_SIZE;
  Table.names = sectionStart(certificateSection(Section.Names), CERTIFICATE);
  Table.link = 0;
  return certificateSection(Section.Classes);
}
