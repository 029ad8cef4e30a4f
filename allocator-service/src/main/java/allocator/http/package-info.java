/** The HTTP server of one instance: its routes, its pages and its metrics. */
@NullMarked
package allocator.http;

import org.jspecify.annotations.NullMarked;
