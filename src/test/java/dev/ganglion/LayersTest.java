package dev.ganglion;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import org.junit.jupiter.api.Test;

class LayersTest {
  private static final List<String> TOP_DOWN =
      List.of(
          "cli",
          "report",
          "experiment",
          "engine",
          "closedform",
          "metrics",
          "signal",
          "circuit",
          "expression");

  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .importPackages("dev.ganglion");

  @Test
  void importsPointDownOnly() {
    for (int layer = 1; layer < TOP_DOWN.size(); layer++) {
      forbid("dev.ganglion." + TOP_DOWN.get(layer) + "..", TOP_DOWN.subList(0, layer));
    }
    forbid("dev.ganglion", TOP_DOWN);
  }

  @Test
  void closedFormsShareNoCodeWithTheEngine() {
    forbid("dev.ganglion.closedform..", List.of("engine", "circuit", "expression"));
    forbid("dev.ganglion.engine..", List.of("closedform", "metrics", "signal"));
  }

  @Test
  void nothingStandsInTheWayOfANativeImage() {
    noClasses()
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("java.awt..", "javax.sound..", "sun..", "jdk.incubator..")
        .check(PRODUCT);
  }

  private static void forbid(String importer, List<String> layers) {
    noClasses()
        .that()
        .resideInAPackage(importer)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            layers.stream().map(layer -> "dev.ganglion." + layer + "..").toArray(String[]::new))
        .check(PRODUCT);
  }
}
