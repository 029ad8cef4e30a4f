/** Keeps finished work from coming back after a long stop: old local state, and lost offsets. */
@NullMarked
package allocator.streams.recovery;

import org.jspecify.annotations.NullMarked;
