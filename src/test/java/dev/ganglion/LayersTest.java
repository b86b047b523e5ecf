package dev.ganglion;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.nameContaining;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.ganglion.circuit.Normalization;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class LayersTest {
  private static final List<String> TOP_DOWN =
      List.of(
          "python",
          "cli",
          "report",
          "segment",
          "experiment",
          "engine",
          "closedform",
          "metrics",
          "circuit",
          "signal",
          "matrix",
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
    forbid("dev.ganglion.internal..", TOP_DOWN);
  }

  @Test
  void everyPackageIsInALayerAndSaysWhatItIsFor() {
    for (JavaClass type : PRODUCT) {
      assertThat(type.getPackageName())
          .matches("dev\\.ganglion(\\.(internal|" + String.join("|", TOP_DOWN) + ")(\\..+)?)?");
      assertThat(
              Path.of(
                  "src/main/java", type.getPackageName().replace('.', '/'), "package-info.java"))
          .exists();
    }
  }

  @Test
  void internalPackagesFormNoCycle() {
    slices().matching("dev.ganglion.(*).internal.(**)").should().beFreeOfCycles().check(PRODUCT);
  }

  @Test
  void theEngineKeepsItsInsidesToItself() {
    noClasses()
        .that()
        .resideOutsideOfPackage("dev.ganglion.engine..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("..engine.internal.program..", "..engine.internal.lowering..")
        .check(PRODUCT);
    noClasses()
        .that()
        .resideInAPackage("dev.ganglion.engine.internal..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("dev.ganglion.engine")
        .check(PRODUCT);
  }

  @Test
  void closedFormsShareNoCodeWithTheEngine() {
    forbid("dev.ganglion.closedform..", List.of("engine", "circuit", "expression"));
    forbid("dev.ganglion.engine..", List.of("closedform", "metrics", "signal", "matrix"));
    forbid("dev.ganglion.matrix..", List.of("expression"));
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
        .dependOnClassesThat(
            resideInAnyPackage(
                    layers.stream()
                        .map(layer -> "dev.ganglion." + layer + "..")
                        .toArray(String[]::new))
                // This released enum belongs with the signals, but may not move.
                .and(not(nameContaining(Normalization.class.getName()))))
        .check(PRODUCT);
  }
}
