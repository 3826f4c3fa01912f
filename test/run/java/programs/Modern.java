import java.util.Iterator;
import java.util.function.*;

/** What javac 17 makes by default, and the library. */
public class Modern {
    enum Coin {
        PENNY, DIME { int cents() { return 10; } };

        int cents() { return 1; }
    }

    record Point(int x, double y, String label, long z, boolean shown) {}

    static class Countdown implements Iterable<Integer> {
        public Iterator<Integer> iterator() {
            return new Iterator<>() {
                int left = 3;

                public boolean hasNext() { return left > 0; }

                public Integer next() { return left--; }
            };
        }

        public int hashCode() { return 255; }
    }

    private int total;

    static void show(Object... values) {
        for (Object value : values) System.out.print(value + "|");
        System.out.println();
    }

    static long twice(long value) { return 2 * value; }

    public static void lambdas() {
        long offset = 5;
        Modern modern = new Modern();
        IntUnaryOperator add = n -> modern.total += n + offset;
        Function<Integer, Long> boxed = Modern::twice;
        BinaryOperator<String> concat = String::concat;
        Supplier<StringBuilder> make = StringBuilder::new;
        Supplier<Modern> another = Modern::new;
        IntFunction<int[]> array = int[]::new;
        ToIntFunction<CharSequence> length = CharSequence::length;
        Runnable marked = (Runnable & java.io.Serializable) () -> show("ran");
        Consumer<Object> print = System.out::println;
        marked.run();
        print.accept(new Countdown());
        show(add.applyAsInt(1), add.applyAsInt(2), boxed.apply(21), concat.apply("a", "b"), make.get().append(1), another.get().total,
            array.apply(3).length, length.applyAsInt("four"), marked instanceof java.io.Serializable);
        for (int n : new Countdown()) show(n);
        @SuppressWarnings({"unchecked", "rawtypes"})
        Function<Object, Object> raw = (Function) boxed;
        raw.apply("not a number");
    }

    public static void enumsAndRecords() {
        for (Coin coin : Coin.values()) {
            show(coin, coin.ordinal(), coin.cents(), coin.compareTo(Coin.DIME), switch (coin) { case PENNY -> "p"; case DIME -> "d"; });
        }
        for (String word : new String[] {"Aa", "BB", "c"}) show(switch (word) { case "Aa" -> 1; case "BB" -> 2; default -> 3; });
        Point point = new Point(1, -0.0, null, 1L << 40, true);
        show(point, point.hashCode(), point.equals(new Point(1, -0.0, null, 1L << 40, true)), point.equals(new Point(1, 0, null, 1L << 40, true)), point.equals(""));
        assert point == null;
    }

    public static void strings() {
        String text = " Grüße, \u0001 world \ud83d\ude00\t";
        show(text.length(), text.trim(), text.hashCode(), text.indexOf('o'), text.lastIndexOf("l", 3), text.substring(2, 5), text.toUpperCase(),
            text.replace('r', '$'), text.replace("or", "$&"), "ab".replace("", "-"), text.contains("wor"), text.compareTo(" Gr"), "b".compareTo("a"),
            text.getBytes().length, new String(text.getBytes()).equals(text), new String(text.toCharArray(), 1, 3), "ab".repeat(3),
            String.join("-", "a", null), "Ab".equalsIgnoreCase("aB"), new String("x") == "x", new String("x").intern() == "x", "\u0002" + text.length());
        StringBuilder builder = new StringBuilder("ab").append(1.5f).append('c').append(true).append(2L).append((Object) null).append(text);
        builder.insert(1, "xyz").deleteCharAt(0).delete(3, 5).replace(0, 1, "long").setCharAt(0, 'L');
        show(builder.toString(), builder.reverse().toString(), builder.length(), builder.indexOf("c"), new StringBuffer().append(3).substring(0));
        builder.setLength(2);
        builder.setLength(3);
        show((int) builder.charAt(2));
        text.charAt(99);
    }

    public static void numbers() {
        show(1e7, 9999999.0, 0.001, 0.00099, 100f, 1.0 / 3, 1f / 3, 123456789.125, 1e-10f, 5e-324, 1e21, (byte) -3, 'x');
        show(Integer.valueOf(127) == Integer.valueOf(127), Long.valueOf(128) == Long.valueOf(128), Boolean.valueOf(true) == Boolean.TRUE,
            Double.valueOf(Double.NaN).equals(Double.NaN), Integer.valueOf(1).equals(1L), Long.hashCode(-1L << 33), Double.valueOf(1e10).intValue(),
            Character.compare('a', 'd'), Double.parseDouble(" 1.5e3d"), Long.parseLong("-9223372036854775808"), Integer.parseInt("-ff", 16));
        for (int n : new int[] {0, -1, 40, Integer.MIN_VALUE}) {
            show(Integer.toHexString(n), Long.toBinaryString(n), Integer.bitCount(n), Integer.numberOfLeadingZeros(n), Long.numberOfTrailingZeros(n),
                Integer.rotateLeft(n, 35), Long.rotateRight(n, 3), Integer.reverse(n), Integer.toString(n, 7), Integer.compareUnsigned(n, 1), Math.abs(n),
                Math.floorMod(n, -7), Math.floorDiv(n, -1), Math.max(n, 1L), Math.min(n, -0.0), Math.round(n / 16f), Math.round(n - 0.5), Math.sqrt(n));
        }
        for (char c : "a Z7_\u001f\u00e9".toCharArray()) {
            show(Character.isLetter(c), Character.isDigit(c), Character.isWhitespace(c), Character.toUpperCase(c), Character.digit(c, 16));
        }
        for (String bad : new String[] {"", "-", "2147483648", "1 ", "0x1"}) {
            try {
                show(Integer.parseInt(bad));
            } catch (NumberFormatException e) {
                show(e.getMessage());
            }
        }
        Math.multiplyExact(1L << 40, 1L << 40);
    }
}
