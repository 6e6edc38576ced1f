package io.lrss;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;

class LayeringTest {
  /** Each package may depend only on those before it. */
  private static final List<String> LAYERS =
      List.of(
          "linalg",
          "solver",
          "network",
          "format",
          "table",
          "settings",
          "pipeline",
          "kafka",
          "flink",
          "local",
          "mqtt",
          "notify",
          "export",
          "simulation",
          "evaluation",
          "web",
          "bench",
          "cli");

  private static final String TESTS =
      LayeringTest.class.getProtectionDomain().getCodeSource().getLocation().getPath();

  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(location -> !location.contains(TESTS))
          .importPackages("io.lrss");

  private static String[] packages(List<String> layers) {
    return layers.stream().map(layer -> "io.lrss." + layer + "..").toArray(String[]::new);
  }

  @Test
  void everyClassIsInALayer() {
    classes().should().resideInAnyPackage(packages(LAYERS)).check(CLASSES);
  }

  @Test
  void layersDependOnlyOnEarlierOnes() {
    for (int i = 1; i < LAYERS.size(); i++) {
      noClasses()
          .that()
          .resideInAnyPackage(packages(LAYERS.subList(0, i)))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(packages(LAYERS.subList(i, LAYERS.size())))
          .check(CLASSES);
    }
  }

  @Test
  void noPackagesFormACycleAtAnyDepth() {
    Set<String> parents = new TreeSet<>();
    for (JavaClass type : CLASSES) {
      for (String name = type.getPackageName(); name.startsWith("io.lrss."); ) {
        name = name.substring(0, name.lastIndexOf('.'));
        parents.add(name);
      }
    }
    slices().matching("io.lrss.(**)").should().beFreeOfCycles().check(CLASSES);
    parents.forEach(
        parent -> slices().matching(parent + ".(*)..").should().beFreeOfCycles().check(CLASSES));
  }

  @Test
  void noTwoClassesShareAName() {
    assertThat(CLASSES.stream().filter(JavaClass::isTopLevelClass).map(JavaClass::getSimpleName))
        .filteredOn(name -> !name.equals("package-info"))
        .doesNotHaveDuplicates();
  }

  @Test
  void theCoreKnowsNoFramework() {
    classes()
        .that()
        .resideInAnyPackage(packages(LAYERS.subList(0, 3)))
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage("io.lrss..", "java..", "jdk..", "org.ejml..", "org.jspecify..")
        .check(CLASSES);
  }

  @Test
  void theCoreHasNoClockOfItsOwn() {
    noClasses()
        .that()
        .resideInAnyPackage(packages(LAYERS.subList(0, 3)))
        .should()
        .callMethod(System.class, "currentTimeMillis")
        .orShould()
        .callMethod(System.class, "nanoTime")
        .orShould()
        .callMethod(Instant.class, "now")
        .check(CLASSES);
  }

  @Test
  void theJobNeedsNoEvaluationCode() {
    noClasses()
        .that()
        .resideInAPackage("io.lrss.flink..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("io.lrss.evaluation..")
        .allowEmptyShould(true)
        .check(CLASSES);
  }
}
