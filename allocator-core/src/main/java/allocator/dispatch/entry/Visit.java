package allocator.dispatch.entry;

import allocator.dispatch.event.Repeat;

/**
 * What a visit knows of its site, so that a round need not look that up.
 *
 * @param seriesId the site
 * @param repeat the site's period and end
 * @param dueAt when it should end, for the site to stay fresh
 */
public record Visit(String seriesId, Repeat repeat, long dueAt) {
  /** Whether the site stays fresh to its end with no further reading. */
  public boolean isNeedless() {
    return dueAt >= repeat.end();
  }
}
