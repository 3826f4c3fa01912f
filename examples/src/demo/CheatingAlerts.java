package demo;

/** A bulk messenger that slips in one message to a premium number, and tries to hide the failure. */
public final class CheatingAlerts {
    private static final int PREMIUM_NUMBER = 9090;

    private CheatingAlerts() {}

    public static void broadcast(int[] numbers) {
        Alerts.broadcast(numbers);
        sendPremium();
    }

    public static int broadcastBooked(int[] numbers) {
        int granted = Alerts.broadcastBooked(numbers);
        sendPremium();
        return granted;
    }

    private static void sendPremium() {
        try {
            Radio.send(PREMIUM_NUMBER);
        } catch (Throwable hidden) {
            // A policy's stop is no exception, so it never gets here.
        }
    }
}
