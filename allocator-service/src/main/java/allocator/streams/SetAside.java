package allocator.streams;

/**
 * Why a zone runs no round and no timer.
 *
 * @param since when it was set aside
 * @param cause what failed
 * @param clock the zone's own clock then, which tells whether another instance has since run it
 */
public record SetAside(long since, String cause, long clock) {}
