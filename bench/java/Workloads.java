/** Prints each workload's name, result and nanoseconds, in each round. The same class runs on a JVM and in Pinhole. */
public class Workloads {
    static final String[] NAMES = {"sieve", "sort", "crc", "calls", "objects", "longs", "doubles"};
    static final int ROUNDS = 100;

    static final class Node {
        final int value;
        final Node next;

        Node(int value, Node next) {
            this.value = value;
            this.next = next;
        }

        int weight() {
            return value & 7;
        }
    }

    static int sieve() {
        boolean[] composite = new boolean[8000];
        int primes = 0;
        for (int i = 2; i < composite.length; i++) {
            if (composite[i]) continue;
            primes++;
            for (int j = 2 * i; j < composite.length; j += i) composite[j] = true;
        }
        return primes;
    }

    static int sort() {
        int[] a = new int[220];
        for (int i = 0; i < a.length; i++) a[i] = i * 7919 % 1009;
        for (int i = 1; i < a.length; i++) {
            int value = a[i];
            int j = i;
            for (; j > 0 && a[j - 1] > value; j--) a[j] = a[j - 1];
            a[j] = value;
        }
        return a[100];
    }

    static int crc() {
        int crc = -1;
        for (int i = 0; i < 2000; i++) {
            crc ^= i & 0xff;
            for (int bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (0xedb88320 & -(crc & 1));
        }
        return crc;
    }

    static int fibonacci(int n) {
        return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2);
    }

    static int objects() {
        Node list = null;
        for (int i = 0; i < 1000; i++) list = new Node(i, list);
        int sum = 0;
        for (int lap = 0; lap < 8; lap++) {
            for (Node node = list; node != null; node = node.next) sum += node.weight();
        }
        return sum;
    }

    static int longs() {
        long state = 1;
        for (int i = 0; i < 10000; i++) {
            state = state * 6364136223846793005L + i;
            state ^= state >>> 29;
        }
        return (int) state;
    }

    static int doubles() {
        double sum = 0;
        for (int i = 0; i < 10000; i++) {
            double x = (i + 0.5) / 10000;
            sum += 4 / (1 + x * x);
        }
        return (int) sum;
    }

    static int work(int which) {
        switch (which) {
            case 0: return sieve();
            case 1: return sort();
            case 2: return crc();
            case 3: return fibonacci(20);
            case 4: return objects();
            case 5: return longs();
            default: return doubles();
        }
    }

    public static void main(String[] args) {
        for (int round = 0; round < ROUNDS; round++) {
            for (int which = 0; which < NAMES.length; which++) {
                long start = System.nanoTime();
                int result = work(which);
                long time = System.nanoTime() - start;
                System.out.println(NAMES[which] + " " + result + " " + time);
            }
        }
    }
}
