/** Reading logs and tables as people save them, and writing tables. */
@NullMarked
package allocator.files;

import org.jspecify.annotations.NullMarked;
