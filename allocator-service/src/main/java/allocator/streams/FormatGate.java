package allocator.streams;

import allocator.dispatch.event.Input;
import allocator.streams.clients.Admins;
import allocator.streams.clients.OwnTopics;
import allocator.wire.ServiceException;
import allocator.wire.avro.Formats;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.MemberDescription;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Says which stored format every instance can read. Until it opens to this release's, nothing may
 * be written that would stop an earlier one. It never closes, and each partition stores how far it
 * has opened.
 *
 * <p>An instance announces its format in its static member id. Kafka would keep a client id across
 * a quick restart, and so could take one release for another. Thread-safe.
 */
public final class FormatGate {
  private static final Logger LOG = LoggerFactory.getLogger(FormatGate.class);

  /** The format that can store sites, predecessors and stops. */
  private static final int SENSING_FORMAT = 3;

  /** Streams adds the number of the thread. */
  private static final Pattern ANNOUNCEMENT = Pattern.compile(".*\\.format-(\\d{1,6})-\\d+");

  private final AtomicInteger open = new AtomicInteger(Formats.BEFORE_THE_GATE);
  private final Runnable onOpening;

  FormatGate(Runnable onOpening) {
    this.onOpening = onOpening;
  }

  static String memberId(String instanceId) {
    return instanceId + ".format-" + Formats.CURRENT;
  }

  /** Returns the latest format that may be written. */
  public int openFormat() {
    return open.get();
  }

  /** Returns why an input cannot be taken while only that format may be written, or null. */
  public static @Nullable String objection(Input input, int openFormat) {
    String field = openFormat >= SENSING_FORMAT ? null : essentialFieldOf(input);
    return field == null
        ? null
        : (input instanceof Input.TaskPublished ? "task '" : "worker '")
            + input.key()
            + "' has "
            + field
            + ", which would stop an instance of an earlier release that is still in the group;"
            + " publish it once the last instance is upgraded";
  }

  private static @Nullable String essentialFieldOf(Input input) {
    if (input instanceof Input.TaskPublished task) {
      return task.spec().repeat() != null
          ? "repeatSeconds"
          : task.spec().after() != null ? "after" : null;
    } else if (input instanceof Input.WorkerOnline online && online.spec().statesStops()) {
      return online.spec().breaks().isEmpty() ? "enduranceSeconds" : "breaks";
    }
    return null;
  }

  boolean isOpen() {
    return open.get() >= Formats.CURRENT;
  }

  /** Opens it that far, unless it is open further. */
  void openTo(int format) {
    int known = Math.min(format, Formats.CURRENT);
    if (open.getAndAccumulate(known, Math::max) < known) {
      onOpening.run();
    }
  }

  /** Opens it as far as all the members of the service's group have announced. */
  void ask(OwnTopics own, Admin admin) {
    try {
      var groups = admin.describeConsumerGroups(List.of(own.applicationId())).all();
      Stream<MemberDescription> members =
          Admins.await(own.cluster(), groups).values().stream()
              .flatMap(group -> group.members().stream());
      openTo(members.mapToInt(FormatGate::formatOf).min().orElse(Formats.CURRENT));
    } catch (ServiceException e) {
      if (ServiceException.isDueTo(e, GroupIdNotFoundException.class)) {
        openTo(Formats.CURRENT);
      } else {
        LOG.debug("cannot tell who is in the group: {}", e.getMessage());
      }
    }
  }

  /** Asks now, and then every second until it is open or the service has closed. */
  void follow(OwnTopics own, Admin admin, BooleanSupplier isRunning) {
    ask(own, admin);
    if (isOpen()) {
      return;
    }
    LOG.info(
        "an instance of an earlier release is in the group; nothing that would stop it is written"
            + " until it has left");
    Thread thread = new Thread(() -> askUntilOpen(own, admin, isRunning), "format-gate");
    thread.setDaemon(true);
    thread.start();
  }

  private void askUntilOpen(OwnTopics own, Admin admin, BooleanSupplier isRunning) {
    while (!isOpen() && isRunning.getAsBoolean()) {
      LockSupport.parkNanos(TimeUnit.SECONDS.toNanos(1));
      ask(own, admin);
    }
    if (isOpen()) {
      LOG.info("every instance reads format {}, so the format gate is open", Formats.CURRENT);
    }
  }

  private static int formatOf(MemberDescription member) {
    Matcher announced = ANNOUNCEMENT.matcher(member.groupInstanceId().orElse(""));
    return announced.matches() ? Integer.parseInt(announced.group(1)) : Formats.BEFORE_THE_GATE;
  }
}
