package allocator.embedded;

import org.apache.commons.lang3.StringUtils;

/** A refusal, with the code that Confluent's registry gives for it. */
final class RegistryError extends RuntimeException {
  private static final long serialVersionUID = 1;

  final int code;

  RegistryError(int code, String message) {
    super(message);
    this.code = code;
  }

  static RegistryError invalidSchema(String why) {
    return new RegistryError(42201, "Invalid schema: " + StringUtils.abbreviate(why, 500));
  }

  /** The long codes start with their HTTP status. */
  int status() {
    return code < 1000 ? code : code / 100;
  }
}
