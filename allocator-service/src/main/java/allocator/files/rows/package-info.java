/** CSV, JSON and Avro files as rows of named values. */
@NullMarked
package allocator.files.rows;

import org.jspecify.annotations.NullMarked;
