package allocator.streams;

import allocator.round.Mode;
import org.jspecify.annotations.Nullable;

/**
 * A zone's counts at one moment.
 *
 * @param round its latest
 * @param freshSites those of the sites whose newest reading is no older than their period
 * @param setAside null while it runs
 * @param keptInputs the inputs that wait for it
 */
public record ZoneTotals(
    String zone,
    Mode mode,
    long round,
    int waiting,
    int tentative,
    int assigned,
    int online,
    int sites,
    int freshSites,
    @Nullable SetAside setAside,
    int keptInputs) {}
