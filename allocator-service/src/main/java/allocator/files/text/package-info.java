/** Text as people write it: encodings, names, times and durations, and tables for them to read. */
@NullMarked
package allocator.files.text;

import org.jspecify.annotations.NullMarked;
