package allocator.streams;

import allocator.wire.ServiceException;
import java.util.Arrays;
import java.util.function.Supplier;
import org.apache.commons.lang3.StringUtils;
import org.apache.kafka.common.KafkaException;

/** The engine threw or spun in a step, of which nothing has been stored or sent. */
final class StepFailure extends RuntimeException {
  private static final long serialVersionUID = 1;

  private StepFailure(String message, Throwable cause) {
    super(message, cause);
  }

  /**
   * Runs some of the engine. What Kafka or the stores throw is theirs to deal with, and passes
   * through.
   */
  static <T> T caughtIn(Supplier<T> engine) {
    try {
      return engine.get();
    } catch (StepFailure | KafkaException | ServiceException e) {
      throw e;
    } catch (RuntimeException | StackOverflowError | AssertionError e) {
      StackTraceElement[] frames = e.getStackTrace();
      String where =
          Arrays.stream(frames)
              .filter(frame -> frame.getClassName().startsWith("allocator."))
              .findFirst()
              .map(frame -> " at " + frame.getFileName() + ":" + frame.getLineNumber())
              .orElse("");
      throw new StepFailure(
          StringUtils.abbreviate(ServiceException.rootMessage(e), 300) + where, e);
    }
  }
}
