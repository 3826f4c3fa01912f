package demo;

/** An electronic purse. Anyone may pay in; each payment out needs the PIN. */
public class Purse {
    public static final short MAX_BALANCE = 30000;
    public static final byte MAX_TRIES = 3;

    private final byte[] pin;
    private byte triesLeft = MAX_TRIES;
    private boolean unlocked;
    private short balance;

    public Purse(byte[] pin) {
        this.pin = pin.clone();
    }

    public short balance() {
        return balance;
    }

    public byte triesLeft() {
        return triesLeft;
    }

    public void credit(short amount) throws PurseException {
        require(amount > 0, PurseException.BAD_AMOUNT);
        require(amount <= MAX_BALANCE - balance, PurseException.OUT_OF_RANGE);
        balance += amount;
    }

    public void debit(short amount) throws PurseException {
        require(unlocked, PurseException.PIN_REQUIRED);
        require(amount > 0, PurseException.BAD_AMOUNT);
        require(amount <= balance, PurseException.OUT_OF_RANGE);
        balance -= amount;
        unlocked = false;
    }

    public boolean checkPin(byte[] attempt) throws PurseException {
        require(triesLeft > 0, PurseException.PIN_BLOCKED);
        // The try is spent first, so that cutting the power cannot win it back.
        triesLeft--;
        unlocked = false;
        if (!matchesPin(attempt)) {
            return false;
        }
        triesLeft = MAX_TRIES;
        unlocked = true;
        return true;
    }

    /** Looks at every digit, so that the time taken does not show which one is wrong. */
    private boolean matchesPin(byte[] attempt) {
        if (attempt.length != pin.length) {
            return false;
        }
        int difference = 0;
        for (int i = 0; i < pin.length; i++) {
            difference |= pin[i] ^ attempt[i];
        }
        return difference == 0;
    }

    private static void require(boolean condition, short status) throws PurseException {
        if (!condition) {
            throw new PurseException(status);
        }
    }
}
