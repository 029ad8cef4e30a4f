package allocator.cli.console;

import allocator.output.Printable;
import allocator.wire.ServiceException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.apache.kafka.streams.errors.TaskCorruptedException;
import org.jspecify.annotations.Nullable;
import org.slf4j.ILoggerFactory;
import org.slf4j.Logger;
import org.slf4j.Marker;
import org.slf4j.event.Level;
import org.slf4j.helpers.LegacyAbstractLogger;
import org.slf4j.helpers.MessageFormatter;
import org.slf4j.simple.SimpleServiceProvider;

/**
 * Lets those of Kafka's warnings that matter into the log, each as one line, and a repeat at most
 * once a minute. It is public for SLF4J to load.
 */
public final class KafkaWarnings extends SimpleServiceProvider {
  /** Lost transactions and group places, refused writes, and the embedded broker's disk. */
  private static final Pattern THAT_MATTER =
      Pattern.compile(
          ".*\\.(StreamThread|RecordCollectorImpl|ConsumerCoordinator|LogDirFailureChannel|ProcessTerminatingFaultHandler)");

  private static final long PAUSE_NANOS = TimeUnit.MINUTES.toNanos(1);
  private static final int MOST_KINDS = 1_000;

  private final Map<String, Long> lastShown = new ConcurrentHashMap<>();

  @Override
  public ILoggerFactory getLoggerFactory() {
    ILoggerFactory plain = super.getLoggerFactory();
    return name ->
        THAT_MATTER.matcher(name).matches()
            ? new OneLine(plain.getLogger("allocator.Kafka"))
            : plain.getLogger(name);
  }

  private boolean isNews(String pattern) {
    if (lastShown.size() > MOST_KINDS) {
      lastShown.clear();
    }
    long now = System.nanoTime();
    return lastShown.merge(
            pattern.replaceAll("\\d", ""),
            now,
            (last, unused) -> now - last > PAUSE_NANOS ? now : last)
        == now;
  }

  private final class OneLine extends LegacyAbstractLogger {
    private static final long serialVersionUID = 1;

    private final transient Logger out;

    OneLine(Logger out) {
      this.out = out;
      name = out.getName();
    }

    @Override
    protected void handleNormalizedLoggingCall(
        Level level,
        @Nullable Marker marker,
        @Nullable String pattern,
        Object @Nullable [] arguments,
        @Nullable Throwable cause) {
      if (cause instanceof TaskCorruptedException) {
        // Kafka's own words read like damage.
        out.info("restoring state from Kafka, as after a kill or a commit that timed out");
      } else if (pattern != null && isNews(pattern)) {
        String text =
            StringUtils.abbreviate(
                StringUtils.normalizeSpace(MessageFormatter.basicArrayFormat(pattern, arguments)),
                400);
        out.warn(
            "{}",
            Printable.of(
                cause == null ? text : text + " (" + ServiceException.rootMessage(cause) + ")"));
      }
    }

    @Override
    protected @Nullable String getFullyQualifiedCallerName() {
      return null;
    }

    @Override
    public boolean isTraceEnabled() {
      return false;
    }

    @Override
    public boolean isDebugEnabled() {
      return false;
    }

    @Override
    public boolean isInfoEnabled() {
      return false;
    }

    @Override
    public boolean isWarnEnabled() {
      return true;
    }

    @Override
    public boolean isErrorEnabled() {
      return true;
    }
  }
}
