package allocator.evaluation;

import static java.util.Objects.requireNonNull;

import allocator.avro.CheckpointStarted;
import allocator.avro.InputApplied;
import allocator.avro.JournalEvent;
import allocator.dispatch.Input;
import allocator.files.BadInputException;
import allocator.round.InvalidValueException;
import allocator.wire.Inputs;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

/**
 * Follows the zones of a journal. A zone starts at its first whole checkpoint, which for a new zone
 * is an empty one; entries before that are the remains of what retention has deleted.
 */
public abstract class JournalReader {
  private final Map<String, Checkpoint> gathering = new HashMap<>();
  private final Set<String> started = new HashSet<>();
  private long skipped;

  JournalReader() {}

  /** Takes the next entry. Entries of one zone must come in their order. */
  public final void accept(JournalEvent entry, Supplier<String> place) {
    try {
      route(entry, place);
    } catch (InvalidValueException e) {
      throw new BadInputException(place.get(), e);
    } catch (NullPointerException | IllegalArgumentException e) {
      // The engine trusts its own state, so a journal edited by hand can break it in any way.
      throw new BadInputException(
          place.get(),
          "this entry does not follow from those before it; the journal has been edited, or has a"
              + " gap");
    }
  }

  /** Returns how many entries came before their zone's first whole checkpoint. */
  public final long skipped() {
    return skipped;
  }

  /** Ends the replay. */
  public abstract void finish();

  abstract void start(String zone, Checkpoint checkpoint);

  abstract void step(String zone, long time, Object entry, Supplier<String> place);

  private void route(JournalEvent entry, Supplier<String> place) {
    String zone = entry.getZone();
    if (started.contains(zone)) {
      step(zone, entry.getTime().toEpochMilli(), entry.getEvent(), place);
      return;
    }
    if (entry.getEvent() instanceof CheckpointStarted start) {
      gathering.put(zone, new Checkpoint(start));
    } else if (!gathering.containsKey(zone) || !gathering.get(zone).add(entry.getEvent())) {
      gathering.remove(zone);
      skipped++;
      return;
    }
    if (requireNonNull(gathering.get(zone)).isWhole()) {
      started.add(zone);
      start(zone, requireNonNull(gathering.remove(zone)));
    }
  }

  static Input inputOf(InputApplied entry) {
    return Inputs.fromEvent(entry.getInput(), entry.getStatedTime().toEpochMilli());
  }
}
