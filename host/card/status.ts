// Status words, in words.
import { Status } from "../../assembly/format/card.js";

const MEANINGS: Record<Status, string> = {
  [Status.Done]: "done",
  [Status.MoreEvents]: "more events are waiting",
  [Status.WrongLength]: "the command has the wrong length",
  [Status.AlreadyProvisioned]: "the card is provisioned already, and that cannot be changed",
  [Status.NotProvisioned]: "the card has not been provisioned with a platform",
  [Status.OutOfOrder]: "the command is out of order, or the card was reset; start again from SELECT",
  [Status.WrongData]: "the command's data is out of range, or disagrees with what was loaded",
  [Status.UnknownApplication]: "the card does not have the application that was selected",
  [Status.NoRoom]: "the card has too little flash or RAM for this",
  [Status.WrongParameters]: "P1 and P2 ask for something that the card does not allow",
  [Status.UnknownInstruction]: "the card does not know the instruction",
  [Status.UnknownClass]: "the card does not know the class byte",
};

export function explainStatus(status: number): string {
  const meaning = status in MEANINGS ? MEANINGS[status as Status] : "not a status word of Pinhole's card protocol";
  return `${status.toString(16).toUpperCase().padStart(4, "0")}: ${meaning}`;
}
