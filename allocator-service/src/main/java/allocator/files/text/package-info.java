/** Text as people write it: encodings, names, times and durations. */
@NullMarked
package allocator.files.text;

import org.jspecify.annotations.NullMarked;
