/** Points, lines and polygons on the earth, and the places that cover them. It knows no file. */
@NullMarked
package allocator.geometry;

import org.jspecify.annotations.NullMarked;
