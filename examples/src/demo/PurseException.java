package demo;

/** Why a purse refused a command, as an ISO 7816-4 status word. */
public final class PurseException extends Exception {
    public static final short PIN_REQUIRED = 0x6982;
    public static final short PIN_BLOCKED = 0x6983;
    public static final short OUT_OF_RANGE = 0x6985;
    public static final short BAD_AMOUNT = 0x6A80;

    private static final long serialVersionUID = 1L;

    private final short status;

    public PurseException(short status) {
        this.status = status;
    }

    public short status() {
        return status;
    }
}
