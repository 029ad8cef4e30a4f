/**
 * A real KRaft broker in-process and a small durable registry, so that a JDK is all that a user
 * needs.
 */
@NullMarked
package allocator.embedded;

import org.jspecify.annotations.NullMarked;
