import java.io.IOException;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** What the peers share: the classes of a JAR, and the best of several timed rounds. */
final class Jar {
  interface Work {
    void run() throws Exception;
  }

  static boolean isClass(String name) {
    return name.endsWith(".class") && !name.endsWith("module-info.class") && !name.startsWith("META-INF/");
  }

  static Map<String, byte[]> classes(String path) throws IOException {
    Map<String, byte[]> classes = new LinkedHashMap<>();
    try (ZipFile zip = new ZipFile(path)) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        if (isClass(entry.getName())) classes.put(entry.getName(), zip.getInputStream(entry).readAllBytes());
      }
    }
    return classes;
  }

  /** Prints the milliseconds of the quickest round. */
  static void printBest(int rounds, Work work) throws Exception {
    long best = Long.MAX_VALUE;
    for (int round = 0; round < rounds; round++) {
      long start = System.nanoTime();
      work.run();
      best = Math.min(best, System.nanoTime() - start);
    }
    System.out.println(best / 1e6);
  }
}
