package legacy;

import java.io.IOException;
import java.io.Reader;

/** Compiled for Java 1.2, where `finally` becomes jsr and ret. */
public class Cleanup {
  private long total;

  public Cleanup(Reader reader) throws IOException {
    try {
      total = reader.read();
    } finally {
      reader.close();
    }
  }

  int nested(Reader outer, Reader inner) throws IOException {
    try {
      try {
        return inner.read();
      } finally {
        try {
          inner.close();
        } finally {
          total++;
        }
      }
    } finally {
      outer.close();
    }
  }

  static class Loops {
    static double leaveEarly(int[] values, double sum) {
      for (int i = 0; i < values.length; i++) {
        try {
          if (values[i] < 0) continue;
          if (values[i] == 0) return sum;
          sum += values[i];
        } catch (RuntimeException error) {
          break;
        } finally {
          if (sum > 100) break;
          if (sum < 0) continue;
        }
      }
      return sum;
    }
  }

  class Locked {
    Object choose(Object lock, int kind) {
      Object result;
      try {
        synchronized (lock) {
          switch (kind) {
            case 0: return new StringBuffer(kind > total ? "a" : "b");
            case 1: result = Cleanup.class; break;
            case 2: result = new long[] {total}; break;
            default: throw new IllegalStateException();
          }
        }
      } finally {
        long before = total;
        try {
          total = before / kind;
        } catch (ArithmeticException error) {
          total = 0;
        }
      }
      return result;
    }
  }
}
