package allocator.streams;

import allocator.streams.backlog.Backlog;
import allocator.streams.budget.HeapBudget;
import allocator.streams.recovery.Bookmark;
import allocator.wire.Topic;
import allocator.wire.avro.Formats;
import allocator.wire.avro.WireEncoder;
import java.util.HashMap;
import java.util.Map;

/** The parts of an instance that has no broker. */
final class TestParts {
  /** Nothing is ever waited for. */
  static final Backlog NO_BACKLOG =
      new Backlog() {
        @Override
        public long requestMarker(int partition) {
          return NONE;
        }

        @Override
        public long disruptions() {
          return 0;
        }
      };

  private TestParts() {}

  static SharedParts of(ServiceOptions options, Map<Topic, WireEncoder> encoders, HeapBudget heap) {
    return of(options, encoders, heap, NO_BACKLOG, Observer.NONE);
  }

  /** Its gate is open. */
  static SharedParts of(
      ServiceOptions options,
      Map<Topic, WireEncoder> encoders,
      HeapBudget heap,
      Backlog backlog,
      Observer observer) {
    FormatGate gate = new FormatGate(() -> {});
    gate.openTo(Formats.CURRENT);
    return new SharedParts(
        options,
        encoders,
        backlog,
        heap,
        gate,
        new Troubles(),
        () -> new Bookmark(Map.of()),
        new HashMap<>(),
        observer);
  }
}
