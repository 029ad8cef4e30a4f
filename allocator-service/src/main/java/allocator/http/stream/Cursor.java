package allocator.http.stream;

import allocator.http.access.HttpProblem;
import java.util.Arrays;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/**
 * A stream's event id: the next offset of each partition, and then a time by which all that lies
 * before them had been written. A topic that was restored from a backup fills the same offsets
 * again, but later.
 *
 * <p>The time is one more number, told by its leading zero. Earlier releases pass over it.
 *
 * @param offsets by partition
 * @param writtenBy null in an id of an earlier release
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
record Cursor(long[] offsets, @Nullable Long writtenBy) {
  /** Partitions that were added to the topic hold nothing, so ids of either length agree. */
  static Cursor parse(String id, int partitions) {
    String[] parts = id.split("\\.", -1);
    if (!Arrays.stream(parts).allMatch(part -> part.matches("\\d{1,18}"))) {
      throw new HttpProblem(
          400,
          "Last-Event-ID or from is '"
              + StringUtils.abbreviate(id, 60)
              + "'; expected the value of an 'id:' line of this stream, or 'beginning'");
    }
    String last = parts[parts.length - 1];
    boolean timed = parts.length > 1 && last.matches("0\\d{12,}");
    long[] offsets =
        Arrays.stream(parts, 0, parts.length - (timed ? 1 : 0))
            .mapToLong(Long::parseLong)
            .toArray();
    return new Cursor(Arrays.copyOf(offsets, partitions), timed ? Long.valueOf(last) : null);
  }

  @Override
  public String toString() {
    StringBuilder id = new StringBuilder();
    for (long offset : offsets) {
      id.append(id.isEmpty() ? "" : ".").append(offset);
    }
    return writtenBy == null ? id.toString() : id.append(".0").append(writtenBy).toString();
  }
}
