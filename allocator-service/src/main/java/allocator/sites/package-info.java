/** The events of a campaign's sites, from the features of a GeoJSON file. */
@NullMarked
package allocator.sites;

import org.jspecify.annotations.NullMarked;
