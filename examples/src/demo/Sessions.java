package demo;

/** Entry points that take the purse and the sensor log through a whole session. */
public final class Sessions {
    private Sessions() {}

    /** Loads a new purse whose PIN is 1234, pays from it, and returns the balance. */
    public static short pay(short load, byte[] pin, short price) throws PurseException {
        Purse purse = new Purse(new byte[] {1, 2, 3, 4});
        purse.credit(load);
        purse.checkPin(pin);
        purse.debit(price);
        return purse.balance();
    }

    /** Returns the least, mean and greatest of the last eight readings. */
    public static short[] summarise(short[] readings) {
        SensorLog log = new SensorLog(8);
        for (int i = 0; i < readings.length; i++) {
            log.record(readings[i]);
        }
        return new short[] {log.min(), log.mean(), log.max()};
    }
}
