// Where the producer gives up. A class past these limits is undecided, with the fault `frame-limit`.

/** The slots of all frames of one class together. */
export const MAX_FRAME_SLOTS = 1 << 25;
/** The declared frames of all classes together, once they are written out. */
export const MAX_DECLARED_BYTES = 160 << 20;
/** The frames at one pc, one for each way of being inside subroutines, besides one for each jsr of the method. */
export const MAX_VARIANTS = 256;
/** The instructions and frame slots that inference may go through for one class. */
export const MAX_INFERENCE_WORK = 1 << 27;
