package allocator.dispatch.event;

import allocator.round.Plan;
import allocator.round.Reason;
import java.util.Map;

/**
 * What a round found and did.
 *
 * @param zone its zone
 * @param time when it closed
 * @param round its number, counted from when the zone last held nothing
 * @param tasks tasks waiting when it closed
 * @param workers workers with time left to fill
 * @param plan the solver's plan
 * @param waiting the tasks left waiting, counted by reason
 */
public record RoundSummary(
    String zone,
    long time,
    long round,
    int tasks,
    int workers,
    Plan plan,
    Map<Reason, Integer> waiting) {}
