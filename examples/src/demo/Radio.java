package demo;

/** The device's radio. An embedder binds these methods; without one, the policy simulates them. */
public final class Radio {
    private Radio() {}

    /** Asks for a block of messages with one approval, and returns how many are granted. */
    public static native int book(int messages);

    /** Sends one paid message. */
    public static native void send(int number);
}
