import java.util.Arrays;

/** Arrays, fields, dispatch, exceptions and class initialisation. */
public class Objects {
    interface Named {
        String PREFIX = trace("Named");

        default String name() { return "named"; }

        static String of(Named named) { return named.name() + named.secret(); }

        private int secret() { return 7; }
    }

    interface Quiet { String UNUSED = trace("Quiet"); }

    interface Loud extends Named {
        default String name() { return Named.super.name().toUpperCase(); }
    }

    static abstract class Base implements Named, Cloneable {
        static { trace("Base"); }
        static long made;
        boolean z; byte b; char c; short s; int i; long j; float f; double d; Object o;

        Base() { made++; }

        abstract double area();

        protected float scale() { return 1.5f; }

        Base copy() throws CloneNotSupportedException { return (Base) clone(); }
    }

    static class Square extends Base implements Loud, Quiet {
        static { trace("Square"); }

        double area() { return scale() * 2; }

        protected float scale() { return super.scale() + 1; }
    }

    static class Broken {
        static int value = 1 / Integer.parseInt("0");
    }

    static class Heir extends Broken {
        static void touch() {}
    }

    static class Ping { static int value = Pong.value + 1; }

    static class Pong { static int value = Ping.value + 10; }

    static class Resource implements AutoCloseable {
        public void close() { throw new IllegalStateException("close"); }
    }

    static String trace(String text) {
        System.out.println(text);
        return text;
    }

    static void attempt(Runnable action) {
        try {
            action.run();
            trace("no exception");
        } catch (RuntimeException | LinkageError e) {
            trace(e.getClass().getName() + (e.getCause() instanceof ArithmeticException));
        }
    }

    public static void fields() throws Exception {
        Base a = new Square();
        a.z = true; a.b -= 129; a.c--; a.s += 40000; a.i++; a.j--; a.f += 0.5f; a.d = a.j++; a.o = a;
        Base b = a.copy();
        a.i = 9;
        trace(b.z + " " + b.b + (int) b.c + b.s + b.i + b.j + b.f + b.d + (b.o == a) + (b != a) + Base.made + b.area());
        trace(Named.of(b) + (b instanceof Loud) + (b.o instanceof String) + (b.o == null) + (b.o != null));
    }

    public static void arrays() {
        boolean[] z = {true, false}; byte[] b = {-1}; char[] c = {'\uffff'}; short[] s = {-2};
        int[] i = {3}; long[] j = {4}; float[] f = {5}; double[] d = {6};
        trace("" + z[0] + z[1] + b[0]++ + (int) c[0]++ + s[0]-- + i[0]++ + j[0]++ + f[0]++ + d[0]++ + j[0] + (int) c[0]);
        int[][][] cube = new int[2][3][];
        long[][] grid = new long[2][0];
        trace(cube[1].length + " " + cube[1][2] + grid[1].length + cube.getClass().getName() + cube.getClass().getSimpleName());
        Object[] strings = new String[] {"a", null};
        Object any = cube;
        trace("" + (any instanceof Object[][]) + (any instanceof int[][]) + (any instanceof Cloneable[]) + (strings instanceof Comparable[]));
        int[] none = null;
        attempt(() -> strings[0] = 1);
        attempt(() -> i[1] = 0);
        attempt(() -> d[0] = d[-1]);
        attempt(() -> j[2] = 0);
        attempt(() -> none[0]++);
        attempt(() -> i[0] = none.length);
        attempt(() -> strings[0] = new int[0][-1]);
        attempt(() -> strings[0] = new String[-1]);
        attempt(() -> strings[0] = (String) any);
        attempt(() -> System.arraycopy(i, 0, j, 0, 1));
        attempt(() -> System.arraycopy(i, 0, i, 1, 1));
        attempt(() -> System.arraycopy(new Object[] {"b", 1}, 0, strings, 0, 2));
        int[] row = {5, 4, 3, 2, 1};
        System.arraycopy(row, 0, row, 1, 3);
        int[] sorted = row.clone();
        Arrays.sort(sorted);
        Arrays.fill(row, 1, 2, 9);
        trace(Arrays.toString(row) + Arrays.toString(Arrays.copyOfRange(sorted, 1, 7)) + Arrays.toString(strings) + Arrays.equals(row, sorted));
    }

    public static void initialisers() {
        attempt(Heir::touch);
        attempt(Heir::touch);
        attempt(() -> Broken.value = 2);
        trace(Ping.value + " " + Pong.value);
    }

    static long depth(int n) {
        try {
            if (n == 0) throw new UnsupportedOperationException("bottom", new Error("cause"));
            return depth(n - 1) + 1;
        } finally {
            trace("leaving " + n);
        }
    }

    public static void exceptions() {
        try {
            depth(3);
        } catch (IllegalStateException wrong) {
            trace("wrong");
        } catch (RuntimeException e) {
            trace(e + " " + e.getCause() + new RuntimeException(e).getMessage());
        }
        try (Resource resource = new Resource()) {
            throw new java.io.IOException("body");
        } catch (Exception e) {
            trace(e.getMessage() + e.getSuppressed()[0]);
        }
        Base none = null;
        attempt(() -> none.i++);
        attempt(() -> none.o = "");
        attempt(() -> none.area());
        attempt(() -> { throw null; });
        attempt(() -> { synchronized (none) { trace("inside"); } });
        synchronized (Objects.class) {
            throw new AssertionError(3);
        }
    }
}
