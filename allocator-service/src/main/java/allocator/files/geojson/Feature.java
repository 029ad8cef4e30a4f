package allocator.files.geojson;

import com.fasterxml.jackson.databind.JsonNode;
import org.jspecify.annotations.Nullable;

/**
 * One feature, or a geometry that stands alone.
 *
 * @param number its count in the file, from 1
 * @param line where it starts
 * @param id its own {@code id} member, as it is spelt
 * @param properties their JSON text, so that numbers keep their spelling
 * @param geometry as it stands in the file; a null or missing node if it has none
 */
public record Feature(
    int number, int line, @Nullable String id, String properties, JsonNode geometry) {}
