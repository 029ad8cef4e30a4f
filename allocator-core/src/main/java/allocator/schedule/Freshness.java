package allocator.schedule;

/**
 * What a round of a stream knows of a visit, beside its {@code Task}. A visit has no deadline. It
 * costs the staleness that its lateness causes.
 *
 * @param dueSeconds when it should end, from the round's start; negative if its site is stale
 * @param periodSeconds its site's period
 * @param priority its site's
 */
public record Freshness(int dueSeconds, int periodSeconds, int priority) {}
