/** The HTTP API, the dashboard and the metrics. */
@NullMarked
package allocator.http;

import org.jspecify.annotations.NullMarked;
