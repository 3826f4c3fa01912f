package demo;

/** The latest readings of a sensor, in a ring buffer. */
public class SensorLog {
    private final short[] readings;
    private int next;
    private int count;

    public SensorLog(int capacity) {
        if (capacity <= 0) {
            throw new IllegalArgumentException("capacity must be positive");
        }
        readings = new short[capacity];
    }

    /** Adds a reading, in place of the oldest once the log is full. */
    public void record(short reading) {
        readings[next] = reading;
        next = (next + 1) % readings.length;
        if (count < readings.length) {
            count++;
        }
    }

    public int count() {
        return count;
    }

    public short min() {
        requireReadings();
        short min = Short.MAX_VALUE;
        for (int i = 0; i < count; i++) {
            if (readings[i] < min) {
                min = readings[i];
            }
        }
        return min;
    }

    public short max() {
        requireReadings();
        short max = Short.MIN_VALUE;
        for (int i = 0; i < count; i++) {
            if (readings[i] > max) {
                max = readings[i];
            }
        }
        return max;
    }

    /** Rounds towards zero. */
    public short mean() {
        requireReadings();
        long sum = 0;
        for (int i = 0; i < count; i++) {
            sum += readings[i];
        }
        return (short) (sum / count);
    }

    private void requireReadings() {
        if (count == 0) {
            throw new IllegalStateException("the log is empty");
        }
    }
}
