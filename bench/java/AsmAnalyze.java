import java.util.Collection;
import java.util.List;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.analysis.Analyzer;
import org.objectweb.asm.tree.analysis.SimpleVerifier;

/** Times ASM's analyser with its SimpleVerifier, warm. */
public final class AsmAnalyze {
  private static void analyze(byte[] bytes) throws Exception {
    ClassNode node = new ClassNode();
    new ClassReader(bytes).accept(node, ClassReader.SKIP_DEBUG);
    List<Type> interfaces = node.interfaces.stream().map(Type::getObjectType).toList();
    boolean isInterface = (node.access & Opcodes.ACC_INTERFACE) != 0;
    for (MethodNode method : node.methods) {
      Type parent = Type.getObjectType(node.superName);
      SimpleVerifier verifier = new SimpleVerifier(Type.getObjectType(node.name), parent, interfaces, isInterface);
      new Analyzer<>(verifier).analyze(node.name, method);
    }
  }

  public static void main(String[] args) throws Exception {
    Collection<byte[]> classes = Jar.classes(args[0]).values();
    Jar.printBest(Integer.parseInt(args[1]), () -> {
      for (byte[] bytes : classes) analyze(bytes);
    });
  }
}
