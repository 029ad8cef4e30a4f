package allocator.dispatch.entry;

import allocator.dispatch.event.Repeat;

/**
 * What a visit knows of its site, so that a round need not look that up.
 *
 * @param seriesId the site
 * @param repeat the site's period and end
 * @param staleAt when the site goes stale, or went stale
 */
public record Visit(String seriesId, Repeat repeat, long staleAt) {
  /** Whether the site stays fresh to its end with no further reading. */
  public boolean isNeedless() {
    return staleAt >= repeat.end();
  }
}
