package allocator.avro;

import org.apache.avro.util.ClassSecurityValidator;
import org.jspecify.annotations.NullMarked;

/** Avro 1.12.2 and later refuse generated classes until they are trusted. This trusts ours. */
@NullMarked
public final class AvroClasses {
  static {
    ClassSecurityValidator.setGlobal(
        ClassSecurityValidator.composite(
            ClassSecurityValidator.getGlobal(),
            type -> type.getPackageName().equals(AvroClasses.class.getPackageName())));
  }

  private AvroClasses() {}

  /** Call this before reading or writing one of these classes. Calling it again does nothing. */
  public static void trust() {
    // Loading the class has done the work, once.
  }
}
