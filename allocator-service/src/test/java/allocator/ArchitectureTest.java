package allocator;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import allocator.dispatch.settings.Settings;
import allocator.schedule.RouteClock;
import allocator.schedule.Timing;
import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("allocator");
  private static final String[] CORE = {
    "allocator.round", "allocator.schedule", "allocator.solver..", "allocator.dispatch.."
  };

  @Test
  void importsRunOneWay() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .layer("cli")
        .definedBy("allocator.cli..")
        .layer("http")
        .definedBy("allocator.http..")
        .layer("evaluation")
        .definedBy("allocator.evaluation..")
        .layer("service")
        .definedBy(
            "allocator.wire..",
            "allocator.streams..",
            "allocator.embedded",
            "allocator.export",
            "allocator.files..",
            "allocator.forward",
            "allocator.geometry",
            "allocator.sites",
            "allocator.output",
            "allocator.pages",
            "allocator.roads")
        .layer("dispatch")
        .definedBy("allocator.dispatch..")
        .layer("solver")
        .definedBy("allocator.solver..")
        .whereLayer("cli")
        .mayNotBeAccessedByAnyLayer()
        .whereLayer("http")
        .mayOnlyBeAccessedByLayers("cli")
        .whereLayer("evaluation")
        .mayOnlyBeAccessedByLayers("cli")
        .whereLayer("service")
        .mayOnlyBeAccessedByLayers("cli", "http", "evaluation")
        .whereLayer("solver")
        .mayOnlyAccessLayers("solver")
        .whereLayer("dispatch")
        .mayOnlyAccessLayers("solver")
        .check(CLASSES);
    slices().matching("allocator.(*)..").should().beFreeOfCycles().check(CLASSES);
    slices().matching("allocator.(**)").should().beFreeOfCycles().check(CLASSES);
  }

  @Test
  void theEngineAsksForItsModeOnlyToChooseItsPlanner() {
    noClasses()
        .that()
        .resideInAPackage("allocator.dispatch.*")
        .and()
        .resideOutsideOfPackage("allocator.dispatch.settings")
        .should()
        .callMethod(Settings.class, "plansRoutes")
        .orShould()
        .callMethod(Settings.class, "mode")
        .check(CLASSES);
    noClasses()
        .that()
        .resideInAnyPackage(
            "allocator.dispatch.handlers",
            "allocator.dispatch.planning",
            "allocator.dispatch.state")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "allocator.dispatch.fill", "allocator.dispatch.routes", "allocator.dispatch.compat")
        .check(CLASSES);
  }

  @Test
  void noMoveTimesARouteByItself() {
    noClasses()
        .that()
        .resideInAnyPackage("allocator.solver.routing", "allocator.solver.routing.moves")
        .should()
        .dependOnClassesThat()
        .belongToAnyOf(Timing.class, RouteClock.class)
        .check(CLASSES);
  }

  @Test
  void onlyTheServersKnowOfServlets() {
    noClasses()
        .that()
        .resideOutsideOfPackages("allocator.http..", "allocator.embedded")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("jakarta.servlet..", "io.javalin..", "org.eclipse.jetty..")
        .check(CLASSES);
  }

  @Test
  void theCoreIsPlainJava() {
    noClasses()
        .that()
        .resideInAnyPackage(CORE)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "org.apache..",
            "allocator.avro",
            "java.io..",
            "java.nio..",
            "java.net..",
            "java.util.concurrent..",
            "org.slf4j..")
        .check(CLASSES);
  }

  @Test
  void theCoreHasNoClockNoThreadsAndNoAmbientRandomness() {
    String banned =
        "java\\.lang\\.System\\.(currentTimeMillis|nanoTime|getenv|getProperty)\\(.*|java\\.time\\.\\w+\\.now\\(.*|java\\.time\\.Clock\\..*|java\\.lang\\.Thread\\..*|.*\\.parallel(Stream)?\\(.*|java\\.util\\.(Splittable)?Random\\..*|java\\.util\\.UUID\\..*|java\\.lang\\.Math\\.(random|exp|log|pow|sin|cos|tan|asin|acos|atan2?)\\(.*";
    noClasses()
        .that()
        .resideInAnyPackage(CORE)
        .should()
        .accessTargetWhere(
            DescribedPredicate.describe(
                "is ambient", access -> access.getTarget().getFullName().matches(banned)))
        .check(CLASSES);
  }

  @Test
  void theGeometryKnowsOfNothingButPlaces() {
    noClasses()
        .that()
        .resideInAPackage("allocator.geometry")
        .should()
        .dependOnClassesThat()
        .resideOutsideOfPackages("allocator.geometry", "allocator.round", "java..", "org..", "")
        .check(CLASSES);
  }

  @Test
  void onlyTheRoadsKnowOfGraphHopper() {
    noClasses()
        .that()
        .resideOutsideOfPackage("allocator.roads")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("com.graphhopper..")
        .check(CLASSES);
  }
}
