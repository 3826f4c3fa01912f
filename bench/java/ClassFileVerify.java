import java.lang.classfile.ClassFile;
import java.lang.classfile.ClassHierarchyResolver;
import java.util.Collection;

/** Times ClassFile.verify of JDK 24 and later, warm, with the class hierarchy cached. */
public final class ClassFileVerify {
  public static void main(String[] args) throws Exception {
    Collection<byte[]> classes = Jar.classes(args[0]).values();
    var resolver = ClassHierarchyResolver.ofResourceParsing(ClassFileVerify.class.getClassLoader()).cached();
    ClassFile context = ClassFile.of(ClassFile.ClassHierarchyResolverOption.of(resolver));
    Jar.printBest(Integer.parseInt(args[1]), () -> {
      for (byte[] bytes : classes) {
        var errors = context.verify(bytes);
        if (!errors.isEmpty()) throw errors.get(0);
      }
    });
  }
}
