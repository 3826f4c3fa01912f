// The order of a session, which judges one package: its declarations, then its code, then the receipt.
import { fail } from "../core/fault";
import { regionLength } from "../core/pages";
import { i32At } from "../core/read";
import { enterStep, leaveStep, openSession, writeReceipt } from "../core/session";
import { Step } from "../format/abi";
import { Fault } from "../format/faults";
import { CAP_CODE_VERSION, CODE, CODE_MAGIC, CodeHeader, Region } from "../format/regions";
import { checkClassLayout } from "./class-layout";
import { checkClasses } from "./class-rules";
import { findComponents, LOAD_FILE } from "./components";
import { checkApplets, checkExports } from "./entry-points";
import { checkHandlerTable } from "./handlers";
import { Hint, openHints, passOnRefusal } from "./hints";
import { bindImports, openPlatform, Platform } from "./imports";
import { closeLocations, openLocations } from "./locations";
import { checkMethodBoundaries, openMethod } from "./method";
import { checkOwnExportFile } from "./own-exports";
import { checkPool } from "./pool";
import { checkStaticConstraints } from "./static-code";
import { checkStaticImage } from "./static-image";
import { nextStretches } from "./stretches";
import { sweep } from "./sweep";

class Progress {
  /** What the next step will achieve. It is Refused during a step, so a trap of any kind ends the session. */
  static next: Step = 0;
}

/** Starts a session over the regions whose roots and lengths stand in the arena. `fuel` is for each step. */
export function begin(ram: i32, options: i32, fuel: i32): void {
  Progress.next = Step.Refused;
  openSession(ram, options, fuel);
  if (
    regionLength(Region.Code) < LOAD_FILE ||
    i32At(CODE + CodeHeader.Magic) !== CODE_MAGIC ||
    i32At(CODE + CodeHeader.Version) !== CAP_CODE_VERSION ||
    i32At(CODE + CodeHeader.UnitCount) !== 1 ||
    i32At(CODE + CodeHeader.ClassCount) !== 1 ||
    i32At(CODE + CodeHeader.Size) !== regionLength(Region.Code) - LOAD_FILE
  ) {
    fail(Fault.BadCodeRegion);
  }
  openPlatform();
  openHints();
  Progress.next = Step.Loaded;
  leaveStep();
}

function checkDeclarations(): void {
  Platform.areTokensChecked = false;
  findComponents();
  bindImports();
  passOnRefusal();
  checkClassLayout();
  checkMethodBoundaries();
  checkStaticImage();
  checkClasses();
  checkPool();
  checkApplets();
  checkExports();
  checkOwnExportFile();
  openLocations();
  checkHandlerTable();
  Platform.areTokensChecked = true;
}

function checkCode(): void {
  for (let index = 0; index < Hint.methodCount; index++) {
    openMethod(index);
    checkStaticConstraints();
    nextStretches();
    sweep();
  }
  closeLocations();
}

export function step(): Step {
  const current = Progress.next;
  if (current === Step.Refused) return current;
  Progress.next = Step.Refused;
  enterStep(current === Step.Receipt ? -1 : 0);
  if (current === Step.Loaded) checkDeclarations();
  else if (current === Step.UnitAccepted) checkCode();
  else writeReceipt();
  leaveStep();
  if (current !== Step.Receipt) Progress.next = current + 1;
  return current;
}
