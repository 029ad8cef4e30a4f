package allocator.dispatch.event;

/**
 * Why a zone refused an input, which then changed nothing.
 *
 * @param reason what was expected, and what came
 */
public record Rejection(String reason) implements Outcome {}
