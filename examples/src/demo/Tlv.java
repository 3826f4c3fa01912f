package demo;

/** Walks BER-TLV data with tags of one or two bytes, as ISO 7816-4 commands carry it. */
public class Tlv {
    public static final int NOT_FOUND = -1;

    private static final int CONSTRUCTED = 0x20;
    private static final int LONG_TAG = 0x1F;

    private byte[] data;
    private int position;

    /** The offset of the value of the first object with this tag, at any depth. */
    public int find(byte[] message, int wanted) {
        data = message;
        position = 0;
        try {
            while (position < data.length) {
                int first = nextByte();
                int tag = (first & LONG_TAG) == LONG_TAG ? first << 8 | nextByte() : first;
                int length = nextLength();
                if (length > data.length - position) {
                    throw new IllegalArgumentException("a value runs past the end");
                }
                if (tag == wanted) {
                    return position;
                }
                // The value of a constructed object is more objects, so the walk steps into it.
                if ((first & CONSTRUCTED) == 0) {
                    position += length;
                }
            }
            return NOT_FOUND;
        } finally {
            // The caller's buffer must not be kept beyond the command.
            data = null;
        }
    }

    private int nextLength() {
        int first = nextByte();
        if (first < 0x80) {
            return first;
        }
        switch (first) {
            case 0x81:
                return nextByte();
            case 0x82:
                return nextByte() << 8 | nextByte();
            case 0x83:
                return nextByte() << 16 | nextByte() << 8 | nextByte();
            default:
                throw new IllegalArgumentException("unsupported form of length");
        }
    }

    private int nextByte() {
        if (position == data.length) {
            throw new IllegalArgumentException("a header runs past the end");
        }
        return data[position++] & 0xFF;
    }
}
