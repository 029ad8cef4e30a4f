/** Events as flat JSON objects. */
@NullMarked
package allocator.wire.json;

import org.jspecify.annotations.NullMarked;
