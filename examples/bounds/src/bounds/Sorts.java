package bounds;

/** Five ways to sort in place. */
public final class Sorts {
    private Sorts() {}

    public static void bubble(int[] a) {
        for (int i = 0; i < a.length - 1; i++) {
            for (int j = 0; j < a.length - 1 - i; j++) {
                if (a[j] > a[j + 1]) {
                    int swapped = a[j];
                    a[j] = a[j + 1];
                    a[j + 1] = swapped;
                }
            }
        }
    }

    public static void selection(int[] a) {
        for (int i = 0; i < a.length - 1; i++) {
            int least = i;
            for (int j = i + 1; j < a.length; j++) {
                if (a[j] < a[least]) {
                    least = j;
                }
            }
            swap(a, i, least);
        }
    }

    public static void insertion(int[] a) {
        for (int i = 1; i < a.length; i++) {
            int key = a[i];
            int j = i - 1;
            while (j >= 0 && a[j] > key) {
                a[j + 1] = a[j];
                j--;
            }
            a[j + 1] = key;
        }
    }

    public static void heap(int[] a) {
        for (int root = a.length / 2 - 1; root >= 0; root--) {
            siftDown(a, root, a.length);
        }
        for (int end = a.length - 1; end > 0; end--) {
            swap(a, 0, end);
            siftDown(a, 0, end);
        }
    }

    private static void siftDown(int[] a, int root, int size) {
        while (root < size / 2) {
            int child = 2 * root + 1;
            if (child + 1 < size && a[child] < a[child + 1]) {
                child++;
            }
            if (a[root] >= a[child]) {
                return;
            }
            swap(a, root, child);
            root = child;
        }
    }

    public static void quick(int[] a) {
        quick(a, 0, a.length - 1);
    }

    private static void quick(int[] a, int low, int high) {
        if (low < high) {
            int pivot = partition(a, low, high);
            quick(a, low, pivot - 1);
            quick(a, pivot + 1, high);
        }
    }

    private static int partition(int[] a, int low, int high) {
        int next = low;
        for (int j = low; j < high; j++) {
            if (a[j] < a[high]) {
                swap(a, next++, j);
            }
        }
        swap(a, next, high);
        return next;
    }

    private static void swap(int[] a, int i, int j) {
        int swapped = a[i];
        a[i] = a[j];
        a[j] = swapped;
    }
}
