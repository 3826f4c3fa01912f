package bounds;

/** What a card does with a message. */
public final class Packets {
    private Packets() {}

    /** CRC-16/CCITT-FALSE. */
    public static int crc(byte[] data) {
        int crc = 0xffff;
        for (int i = 0; i < data.length; i++) {
            crc ^= (data[i] & 0xff) << 8;
            for (int bit = 0; bit < 8; bit++) {
                crc = (crc & 0x8000) != 0 ? (crc << 1) ^ 0x1021 : crc << 1;
            }
        }
        return crc & 0xffff;
    }

    /** Adds up the value bytes of the tag-length-value records with this tag. Returns -1 if one is cut short. */
    public static int sumTlv(byte[] data, int wanted) {
        int sum = 0;
        int at = 0;
        while (at < data.length - 1) {
            int tag = data[at++] & 0xff;
            int length = data[at++] & 0xff;
            if (length > data.length - at) {
                return -1;
            }
            if (tag == wanted) {
                for (int i = 0; i < length; i++) {
                    sum += data[at + i] & 0xff;
                }
            }
            at += length;
        }
        return sum;
    }
}
