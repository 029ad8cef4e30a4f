package allocator.roads;

import com.graphhopper.GraphHopper;
import com.graphhopper.config.CHProfile;
import com.graphhopper.config.Profile;
import com.graphhopper.json.Statement;
import com.graphhopper.util.CustomModel;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/** What workers travel by. Each takes the quickest way that it may use. */
public enum Vehicle {
  CAR(
      "!car_access",
      "",
      "footway,cycleway,path,pedestrian,steps",
      "motorcar,motor_vehicle,vehicle,access"),
  BIKE(
      "!bike_access || mtb_rating > 2 || hike_rating > 1",
      ",mtb_rating,hike_rating,roundabout",
      "motorway",
      "bicycle,vehicle,access"),
  FOOT("!foot_access || hike_rating > 1", ",hike_rating", "motorway", "foot,access");

  private final String barred;
  private final String moreValues;
  private final String ignoredHighways;
  private final String accessKeys;

  Vehicle(String barred, String moreValues, String ignoredHighways, String accessKeys) {
    this.accessKeys = accessKeys;
    this.barred = barred;
    this.moreValues = moreValues;
    this.ignoredHighways = ignoredHighways;
  }

  /**
   * Sets up the same profile for a preparation and for a load. GraphHopper's own {@code init} needs
   * an older Jackson than ours.
   */
  GraphHopper configure(Hopper hopper, Path folder) {
    CustomModel model =
        new CustomModel()
            .setDistanceInfluence(0.0)
            .addToPriority(Statement.If(barred, Statement.Op.MULTIPLY, "0"))
            .addToSpeed(Statement.If("true", Statement.Op.LIMIT, this + "_average_speed"));
    hopper.getCHPreparationHandler().setCHProfiles(new CHProfile(toString()));
    hopper
        .getReaderConfig()
        .setParseWayNames(false)
        .setIgnoredHighways(List.of(ignoredHighways.split(",", -1)));
    return hopper
        .setGraphHopperLocation(folder.toString())
        .setImportRegistry(AccessOnly.registry(List.of(accessKeys.split(",", -1))))
        .setEncodedValuesString(
            AccessOnly.KEY
                + ","
                + this
                + "_access|block_private=false,"
                + this
                + "_average_speed"
                + moreValues)
        // Networks decides which of them count.
        .setMinNetworkSize(0)
        .setProfiles(new Profile(toString()).setCustomModel(model));
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
