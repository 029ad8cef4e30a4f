package allocator.files.tables;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Who works when. A worker has one shift at a time, so each is known by the one before. */
public interface Staff {
  /** Returns each worker's first shift. */
  List<Duty> first();

  /** Returns the same worker's next shift, if it has one. */
  @Nullable Duty after(Duty duty);

  /** Whether shifts follow each other for as long as there are tasks. */
  default boolean isOnCall() {
    return false;
  }
}
