package bounds;

/** Loops over arrays, some of which allocate. */
public final class Vectors {
    private Vectors() {}

    public static void reverse(int[] a) {
        for (int i = 0, j = a.length - 1; i < j; i++, j--) {
            int swapped = a[i];
            a[i] = a[j];
            a[j] = swapped;
        }
    }

    public static int[] concatenate(int[] a, int[] b) {
        int[] both = new int[a.length + b.length];
        for (int i = 0; i < a.length; i++) {
            both[i] = a[i];
        }
        for (int i = 0; i < b.length; i++) {
            both[a.length + i] = b[i];
        }
        return both;
    }

    /** Of two sorted arrays. */
    public static int[] merge(int[] a, int[] b) {
        int[] merged = new int[a.length + b.length];
        int i = 0;
        int j = 0;
        int k = 0;
        while (i < a.length && j < b.length) {
            if (a[i] <= b[j]) {
                merged[k++] = a[i++];
            } else {
                merged[k++] = b[j++];
            }
        }
        while (i < a.length) {
            merged[k++] = a[i++];
        }
        while (j < b.length) {
            merged[k++] = b[j++];
        }
        return merged;
    }

    /** Of two square matrices. */
    public static int[][] multiply(int[][] a, int[][] b) {
        int n = a.length;
        int[][] product = new int[n][n];
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                int sum = 0;
                for (int k = 0; k < n; k++) {
                    sum += a[i][k] * b[k][j];
                }
                product[i][j] = sum;
            }
        }
        return product;
    }
}
