package io.lrss;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** Both roots are compiled together, so the compiler does not keep them apart. */
class SourceRootsTest {
  @Test
  void onlyTheCommandsReachTheBenchmarksAndThePapersExperiments() {
    noClasses()
        .that(under("src/main/java"))
        .and()
        .resideOutsideOfPackage("io.lrss.cli..")
        .should()
        .dependOnClassesThat(under("src/bench/java"))
        .check(
            new ClassFileImporter()
                .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
                .importPackages("io.lrss"));
  }

  private static DescribedPredicate<JavaClass> under(String root) {
    return describe(
        "are under " + root,
        type -> {
          String topLevel = type.getBaseComponentType().getName().replaceFirst("\\$.*", "");
          return Files.exists(Path.of(root, topLevel.replace('.', '/') + ".java"));
        });
  }
}
