/** GeoJSON as features, each with its shape in degrees. */
@NullMarked
package allocator.files.geojson;

import org.jspecify.annotations.NullMarked;
