package demo;

/** An honest bulk messenger. */
public final class Alerts {
    private Alerts() {}

    /** Sends one message to each number. */
    public static void broadcast(int[] numbers) {
        for (int i = 0; i < numbers.length; i++) {
            Radio.send(numbers[i]);
        }
    }

    /** Books the messages first, and sends as many as were granted. */
    public static int broadcastBooked(int[] numbers) {
        int granted = Radio.book(numbers.length);
        for (int i = 0; i < granted; i++) {
            Radio.send(numbers[i]);
        }
        return granted;
    }
}
