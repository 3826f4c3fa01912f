import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Field;
import java.net.URI;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Timer;
import java.util.TimerTask;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Asks this JVM to define and link classes. Nothing is initialised, so none of their code runs.
 * test/support/hotspot.ts writes the input and reads the output, which is one JSON array of outcomes per line.
 *
 * <pre>
 * Oracle OUTPUT cases FILE        a line per case
 * Oracle OUTPUT jar JAR PATH...   one line for the classes of JAR
 * Oracle OUTPUT base              one line for java.base
 * </pre>
 */
public final class Oracle {
  private static final long CASE_TIMEOUT_MS = 60_000;
  private static final MethodHandles.Lookup TRUSTED = trustedLookup();
  private static final Map<String, Map<String, byte[]>> LIBRARIES = new HashMap<>();
  private static final Map<String, Optional<Class<?>>> PLATFORM = new HashMap<>();

  private record Entry(String name, byte[] bytes) {}

  public static void main(String[] args) throws IOException {
    try (PrintStream out = new PrintStream(args[0])) {
      switch (args[1]) {
        case "cases" -> linkCases(Path.of(args[2]), out);
        case "jar" -> out.println(linkJar(List.of(args).subList(2, args.length)));
        case "base" -> out.println(linkJavaBase());
        default -> throw new IllegalArgumentException(args[1]);
      }
    }
  }

  private static void linkCases(Path file, PrintStream out) throws IOException {
    Timer watchdog = new Timer(true);
    try (DataInputStream in = new DataInputStream(new BufferedInputStream(Files.newInputStream(file)))) {
      for (int remaining = in.readInt(); remaining > 0; remaining--) {
        List<Entry> judged = readEntries(in);
        List<Entry> available = new ArrayList<>(judged);
        available.addAll(readEntries(in));
        List<String> classpath = new ArrayList<>();
        for (int count = in.readInt(); count > 0; count--) classpath.add(in.readUTF());
        CaseLoader loader = new CaseLoader(available, classpath);
        TimerTask halt = new TimerTask() {
          @Override
          public void run() {
            Runtime.getRuntime().halt(3);
          }
        };
        watchdog.schedule(halt, CASE_TIMEOUT_MS);
        out.println(judged.stream().map(loader::judge).toList());
        out.flush();
        halt.cancel();
      }
    }
  }

  private static List<Entry> readEntries(DataInputStream in) throws IOException {
    List<Entry> entries = new ArrayList<>();
    for (int count = in.readInt(); count > 0; count--) entries.add(new Entry(in.readUTF(), in.readNBytes(in.readInt())));
    return entries;
  }

  private static List<String> linkJar(List<String> paths) {
    List<Entry> entries =
        library(paths.get(0)).entrySet().stream().map(file -> new Entry(file.getKey(), file.getValue())).toList();
    return entries.stream().map(new CaseLoader(entries, paths.subList(1, paths.size()))::judge).toList();
  }

  private static List<String> linkJavaBase() throws IOException {
    List<String> outcomes = new ArrayList<>();
    for (String name : readClasses(Path.of(URI.create("jrt:/java.base"))).keySet()) {
      try {
        link(Class.forName(name.replace('/', '.'), false, null));
        outcomes.add(outcome(name, null, null));
      } catch (ClassNotFoundException | LinkageError error) {
        outcomes.add(outcome(name, error, name));
      }
    }
    return outcomes;
  }

  /** Defines a case's classes and its class path, so that they share runtime packages. */
  private static final class CaseLoader extends ClassLoader {
    private final Map<String, Entry> own = new HashMap<>();
    private final List<String> classpath;
    /** The innermost class being defined or linked when each error was thrown. */
    private final Map<Throwable, String> origins = new IdentityHashMap<>();

    CaseLoader(List<Entry> entries, List<String> classpath) {
      super(null);
      for (Entry entry : entries) own.putIfAbsent(entry.name, entry);
      this.classpath = classpath;
    }

    String judge(Entry entry) {
      try {
        boolean duplicate = own.get(entry.name) != entry;
        linkSupertypesFirst(duplicate ? define(entry.name, entry.bytes) : loadClass(entry.name.replace('/', '.')));
        return outcome(entry.name, null, null);
      } catch (Throwable error) {
        return outcome(entry.name, error, origins.getOrDefault(error, entry.name));
      }
    }

    @Override
    protected Class<?> loadClass(String binaryName, boolean resolve) throws ClassNotFoundException {
      Class<?> loaded = findLoadedClass(binaryName);
      if (loaded != null) return loaded;
      String name = binaryName.replace('.', '/');
      if (own.containsKey(name)) return define(name, own.get(name).bytes);
      Optional<Class<?>> platform = PLATFORM.computeIfAbsent(binaryName, Oracle::platformClass);
      if (platform.isPresent()) return platform.get();
      for (String path : classpath) {
        byte[] bytes = library(path).get(name);
        if (bytes != null) return define(name, bytes);
      }
      throw new ClassNotFoundException(binaryName);
    }

    private Class<?> define(String name, byte[] bytes) {
      try {
        // With no name given, the JVM's parser judges the one in the file.
        return defineClass(null, bytes, 0, bytes.length);
      } catch (LinkageError | SecurityException error) {
        origins.putIfAbsent(error, name);
        throw error;
      }
    }

    /** The JVM's own order, spelled out to learn which class an error belongs to. */
    private void linkSupertypesFirst(Class<?> type) {
      if (type == null || type.getClassLoader() != this) return;
      linkSupertypesFirst(type.getSuperclass());
      for (Class<?> parent : type.getInterfaces()) linkSupertypesFirst(parent);
      try {
        link(type);
      } catch (LinkageError error) {
        origins.putIfAbsent(error, type.getName().replace('.', '/'));
        throw error;
      }
    }
  }

  /** HotSpot links a class before it looks for a member in it, and looking for an absent one loads nothing. */
  private static void link(Class<?> type) {
    try {
      TRUSTED.findStaticGetter(type, "no such field", int.class);
    } catch (NoSuchFieldException expected) {
      return;
    } catch (IllegalAccessException wrapper) {
      if (wrapper.getCause() instanceof LinkageError error) throw error;
      throw new IllegalStateException(wrapper);
    }
  }

  private static MethodHandles.Lookup trustedLookup() {
    try {
      Field field = MethodHandles.Lookup.class.getDeclaredField("IMPL_LOOKUP");
      field.setAccessible(true);
      return (MethodHandles.Lookup) field.get(null);
    } catch (ReflectiveOperationException error) {
      throw new IllegalStateException(error);
    }
  }

  private static Optional<Class<?>> platformClass(String binaryName) {
    try {
      return Optional.of(ClassLoader.getPlatformClassLoader().loadClass(binaryName));
    } catch (ClassNotFoundException absent) {
      return Optional.empty();
    }
  }

  /** The classes of a JAR or a folder, read once. */
  private static Map<String, byte[]> library(String location) {
    return LIBRARIES.computeIfAbsent(location, key -> {
      try {
        Path path = Path.of(location);
        return readClasses(Files.isDirectory(path) ? path : FileSystems.newFileSystem(path).getPath("/"));
      } catch (IOException error) {
        throw new UncheckedIOException(error);
      }
    });
  }

  private static Map<String, byte[]> readClasses(Path root) throws IOException {
    Map<String, byte[]> classes = new TreeMap<>();
    try (Stream<Path> files = Files.walk(root)) {
      for (Path file : files.toList()) {
        String path = root.relativize(file).toString();
        if (!path.endsWith(".class") || path.startsWith("META-INF/") || path.equals("module-info.class")) continue;
        classes.put(path.substring(0, path.length() - ".class".length()), Files.readAllBytes(file));
      }
    }
    return classes;
  }

  private static String outcome(String name, Throwable error, String origin) {
    if (error == null) return "{\"name\":" + quote(name) + "}";
    return String.format(
        "{\"name\":%s,\"error\":{\"type\":%s,\"message\":%s,\"origin\":%s,\"missingClass\":%b}}",
        quote(name),
        quote(error.getClass().getSimpleName()),
        quote(String.valueOf(error.getMessage())),
        quote(origin),
        error.getCause() instanceof ClassNotFoundException);
  }

  private static String quote(String text) {
    StringBuilder json = new StringBuilder("\"");
    for (char unit : text.toCharArray()) {
      if (unit >= ' ' && unit <= '~' && unit != '"' && unit != '\\') json.append(unit);
      else json.append("\\u").append(Integer.toHexString(0x10000 | unit), 1, 5);
    }
    return json.append('"').toString();
  }
}
