package allocator.streams;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * What this process knows of its zones' faults. It outlives a partition's start, which follows
 * every aborted transaction, and ends with the process. Thread-safe.
 */
final class Troubles {
  private record Slow(long round, int tries) {}

  final Map<String, SetAside> setAside = new ConcurrentHashMap<>();
  private final Map<String, Slow> slow = new ConcurrentHashMap<>();

  /**
   * Notes a very slow step that followed this round. Returns how often in a row the zone has been
   * there.
   */
  int noteSlow(String zone, long round) {
    return slow.merge(
            zone,
            new Slow(round, 1),
            (old, first) -> old.round == round ? new Slow(round, old.tries + 1) : first)
        .tries;
  }

  void forget(String zone) {
    setAside.remove(zone);
    slow.remove(zone);
  }
}
