package bounds;

/** Binary search, with a sound midpoint and with one that can overflow. */
public final class Search {
    private Search() {}

    public static int binary(int[] a, int key) {
        int low = 0;
        int high = a.length - 1;
        while (low <= high) {
            int middle = (low + high) >>> 1;
            if (a[middle] < key) {
                low = middle + 1;
            } else if (a[middle] > key) {
                high = middle - 1;
            } else {
                return middle;
            }
        }
        return -1;
    }

    /** The first index whose element is not below the key. The sum overflows in a long enough array. */
    public static int overflowing(int[] a, int key) {
        int from = 0;
        int to = a.length;
        while (from < to) {
            int middle = (from + to) / 2;
            if (a[middle] < key) {
                from = middle + 1;
            } else {
                to = middle;
            }
        }
        return from;
    }
}
