/** Every arithmetic instruction and conversion, on the values at the edges. Floating results are printed as bits. */
public class Arithmetic {
    static final int[] INTS = {0, 1, -1, 2, 3, 4, 5, -7, 31, 32, 33, 200, 40000, 16777217, Integer.MAX_VALUE, Integer.MIN_VALUE};
    static final long[] LONGS = {0, 1, -1, 63, -64, 1L << 32, (1L << 60) + (1L << 36) + 1, -(1L << 60) - (1L << 36) - 1,
        9007199254740993L, Long.MAX_VALUE, Long.MIN_VALUE};
    static final float[] FLOATS = {0f, -0f, 1f, 2f, -2.5f, 0.1f, 3e9f, -1e19f, Float.MAX_VALUE, Float.MIN_VALUE, Float.NaN,
        Float.POSITIVE_INFINITY, Float.NEGATIVE_INFINITY};
    static final double[] DOUBLES = {0d, -0d, 1d, -2.5, 0.1, -0.9, 2147483647.5, 9.223372036854775807E18, -1e300,
        Double.MAX_VALUE, Double.MIN_VALUE, Double.NaN, Double.POSITIVE_INFINITY};

    static void show(long... values) {
        System.out.println(java.util.Arrays.toString(values));
    }

    static long bits(float value) {
        return Float.floatToIntBits(value);
    }

    static long bits(double value) {
        return Double.doubleToLongBits(value);
    }

    public static void ints() {
        for (int a : INTS) {
            show(-a, (byte) a, (char) a, (short) a, bits((float) a), bits((double) a));
            System.out.println("" + (a == 0) + (a != 0) + (a < 0) + (a <= 0) + (a > 0) + (a >= 0));
            for (int b : INTS) {
                show(a + b, a - b, a * b, a & b, a | b, a ^ b, a << b, a >> b, a >>> b);
                System.out.println("" + (a == b) + (a != b) + (a < b) + (a <= b) + (a > b) + (a >= b));
                try {
                    show(a / b);
                } catch (ArithmeticException e) {
                    System.out.println(e);
                }
                try {
                    show(a % b);
                } catch (ArithmeticException e) {
                    System.out.println(e.getMessage());
                }
            }
            a += 1000;
            a--;
            show(a);
        }
    }

    public static void longs() {
        for (long a : LONGS) {
            show(-a, (int) a, bits((float) a), bits((double) a));
            for (int b : INTS) show(a << b, a >> b, a >>> b);
            for (long b : LONGS) {
                show(a + b, a - b, a * b, a & b, a | b, a ^ b, a < b ? 1 : 0, a == b ? 1 : 0);
                try {
                    show(a % b, a / b);
                } catch (ArithmeticException e) {
                    System.out.println(e);
                }
            }
        }
        show(LONGS[1] / LONGS[0]);
    }

    public static void floats() {
        for (float a : FLOATS) {
            show(bits(-a), (int) a, (long) a, bits((double) a));
            System.out.println(a);
            for (float b : FLOATS) {
                show(bits(a + b), bits(a - b), bits(a * b), bits(a / b), bits(a % b));
                System.out.println("" + (a == b) + (a < b) + (a <= b) + (a > b) + (a >= b) + Float.compare(a, b));
            }
        }
    }

    public static void doubles() {
        for (double a : DOUBLES) {
            show(bits(-a), (int) a, (long) a, bits((float) a));
            System.out.println(a);
            for (double b : DOUBLES) {
                show(bits(a + b), bits(a - b), bits(a * b), bits(a / b), bits(a % b));
                System.out.println("" + (a == b) + (a < b) + (a <= b) + (a > b) + (a >= b) + Double.compare(a, b));
            }
        }
    }

    public static void switches() {
        for (int a : INTS) {
            switch (a) {
                case 1, 2, 3 -> show(1);
                case 5 -> show(2);
                default -> show(3);
            }
            switch (a) {
                case Integer.MIN_VALUE -> show(4);
                case 200, 40000 -> show(5);
                default -> show(6);
            }
        }
    }
}
