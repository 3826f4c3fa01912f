import java.util.Collections;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** Loads and links every class of a JAR that is on the class path, and runs none. Timed from outside. */
public final class LinkAll {
  public static void main(String[] args) throws Exception {
    try (ZipFile zip = new ZipFile(args[0])) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        String name = entry.getName();
        if (!Jar.isClass(name)) continue;
        String binaryName = name.substring(0, name.length() - ".class".length()).replace('/', '.');
        // Of the reflective calls that make HotSpot link a class, this one does the least besides.
        Class.forName(binaryName, false, LinkAll.class.getClassLoader()).getConstructors();
      }
    }
  }
}
