import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.BitSet;
import java.util.List;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Runs programs on the JVM and counts the bytecodes that they start.
 *
 * Each line of the file named by the first argument has, between tabs: a JAR or folder, a class, a static method and,
 * for a main method, its words. Each run prints: count, ending, output in Base64, and the instructions that it
 * started. The second argument is the count at which a run is given up.
 */
public final class Counter {
    private static final List<String> PLACES = new ArrayList<>();
    private static final BitSet STARTED = new BitSet();
    private static final Error GIVEN_UP = new Error();
    private static long count;
    private static long limit;

    public static void tick(int place) {
        if (++count > limit) throw GIVEN_UP;
        STARTED.set(place);
    }

    private static byte[] instrument(byte[] bytes) {
        ClassNode node = new ClassNode();
        new ClassReader(bytes).accept(node, ClassReader.SKIP_FRAMES);
        for (MethodNode method : node.methods) {
            int index = 0;
            for (AbstractInsnNode instruction : method.instructions.toArray()) {
                if (instruction.getOpcode() < 0) continue;
                method.instructions.insertBefore(instruction, new LdcInsnNode(PLACES.size()));
                method.instructions.insertBefore(instruction, new MethodInsnNode(Opcodes.INVOKESTATIC, "Counter", "tick", "(I)V"));
                PLACES.add(node.name + "." + method.name + method.desc + "@" + index++);
            }
            method.maxStack++;
        }
        ClassWriter writer = new ClassWriter(0);
        node.accept(writer);
        return writer.toByteArray();
    }

    private static final class Loader extends URLClassLoader {
        Loader(String path) throws Exception {
            super(new URL[] {Path.of(path).toUri().toURL()}, Counter.class.getClassLoader());
        }

        @Override
        protected Class<?> findClass(String name) throws ClassNotFoundException {
            try (var stream = findResource(name.replace('.', '/') + ".class").openStream()) {
                byte[] bytes = instrument(stream.readAllBytes());
                return defineClass(name, bytes, 0, bytes.length);
            } catch (java.io.IOException | NullPointerException missing) {
                throw new ClassNotFoundException(name);
            }
        }
    }

    private static String run(String[] fields) throws Exception {
        boolean isMain = fields[2].equals("main");
        try (Loader loader = new Loader(fields[0])) {
            Class<?> type = Class.forName(fields[1].replace('/', '.'), false, loader);
            Method method = isMain ? type.getDeclaredMethod("main", String[].class) : type.getDeclaredMethod(fields[2]);
            method.setAccessible(true);
            method.invoke(null, isMain ? new Object[] {Arrays.copyOfRange(fields, 3, fields.length)} : new Object[0]);
            return "returned";
        } catch (InvocationTargetException thrown) {
            return thrown.getCause().getClass().getName().replace('.', '/');
        } catch (Error thrown) {
            return thrown.getClass().getName().replace('.', '/');
        }
    }

    public static void main(String[] args) throws Exception {
        PrintStream report = System.out;
        limit = Long.parseLong(args[1]);
        for (String line : Files.readAllLines(Path.of(args[0]))) {
            ByteArrayOutputStream output = new ByteArrayOutputStream();
            System.setOut(new PrintStream(output, true, StandardCharsets.UTF_8));
            count = 0;
            PLACES.clear();
            STARTED.clear();
            String ending = run(line.split("\t", -1));
            String text = Base64.getEncoder().encodeToString(output.toByteArray());
            String started = String.join(" ", STARTED.stream().mapToObj(PLACES::get).toList());
            report.println(count + "\t" + (count > limit ? "stopped" : ending) + "\t" + text + "\t" + started);
        }
    }
}
