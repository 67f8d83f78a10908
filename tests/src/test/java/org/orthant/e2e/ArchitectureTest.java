package org.orthant.e2e;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.Location;
import com.tngtech.archunit.library.GeneralCodingRules;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.orthant.Orthant;

/** Holds the code to the table of layers in {@code docs/architecture.md}. */
class ArchitectureTest {
  private static final Pattern LAYER = Pattern.compile("\\| (\\d+) \\|([^|]*)\\|.*");

  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(ArchitectureTest::isMainCode)
          .importPackages("org.orthant");

  @Test
  void aPackageCallsOnlyLowerLayers() throws IOException {
    Map<String, Integer> layers = documentedLayers();
    Set<String> upward = new TreeSet<>();
    Set<String> present = new TreeSet<>();
    for (JavaClass origin : CLASSES) {
      String from = group(origin);
      present.add(from);
      for (Dependency dependency : origin.getDirectDependenciesFromSelf()) {
        JavaClass target = dependency.getTargetClass().getBaseComponentType();
        String to = target.getName().startsWith("org.orthant.") ? group(target) : from;
        if (!to.equals(from) && layers.getOrDefault(to, 0) >= layers.getOrDefault(from, 0)) {
          upward.add(origin.getName() + " calls " + to);
        }
      }
    }
    assertEquals(present, new TreeSet<>(layers.keySet()));
    assertEquals(Set.of(), upward);
  }

  @Test
  void noPackagesFormACycle() {
    slices().matching("org.orthant.(**)").should().beFreeOfCycles().check(CLASSES);
  }

  @Test
  void theCheckerSharesNothingWithTheSolvers() {
    Set<String> used = new TreeSet<>();
    for (JavaClass origin : CLASSES) {
      if (group(origin).equals("internal.check")) {
        origin.getDirectDependenciesFromSelf().stream()
            .map(dependency -> dependency.getTargetClass().getBaseComponentType())
            .filter(target -> target.getName().startsWith("org.orthant."))
            .forEach(target -> used.add(group(target)));
      }
    }
    List<String> allowed =
        List.of(
            "internal.check",
            "internal.format",
            "internal.number",
            "internal.run",
            "model",
            "number",
            "run");
    assertTrue(allowed.containsAll(used), used.toString());
  }

  @Test
  void onlyTheEnginesTouchNativeCode() {
    noClasses()
        .that()
        .resideOutsideOfPackages(
            "..internal.lp", "..internal.device", "..internal.cuda", "..presets")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.bytedeco..", "jcuda..", "org.orthant.presets")
        .check(CLASSES);
  }

  @Test
  void thereIsOneDoorToCbc() {
    noClasses()
        .that()
        .resideOutsideOfPackages("..internal.milp", "..internal.lp")
        .should()
        .dependOnClassesThat()
        .haveNameMatching(".*\\.internal\\.lp\\.Cbc.*")
        .check(CLASSES);
  }

  @Test
  void theLibraryPrintsNothing() {
    noClasses()
        .should(GeneralCodingRules.ACCESS_STANDARD_STREAMS)
        .check(CLASSES.that(JavaClass.Predicates.resideOutsideOfPackage("org.orthant.cli..")));
  }

  @Test
  void noPackageHasMoreThan25Classes() {
    Map<String, Long> sizes = countTopLevelClasses(JavaClass::getPackageName);
    sizes.values().removeIf(size -> size <= 25);
    assertEquals(Map.of(), sizes);
  }

  @Test
  void atMostTenClassNamesRepeat() {
    Map<String, Long> uses = countTopLevelClasses(JavaClass::getSimpleName);
    uses.values().removeIf(count -> count == 1);
    assertTrue(uses.size() <= 10, uses.toString());
  }

  /** Counts what the compiled classes use, so that leaving out an import hides nothing. */
  @Test
  void theCommandLineUsesAtMostTwentyInternalTypes() {
    Set<String> used = new TreeSet<>();
    for (JavaClass origin : CLASSES) {
      if (group(origin).equals("cli")) {
        origin.getDirectDependenciesFromSelf().stream()
            .map(dependency -> dependency.getTargetClass().getBaseComponentType().getName())
            .filter(name -> name.startsWith("org.orthant.internal."))
            .forEach(name -> used.add(name.split("\\$")[0]));
      }
    }
    assertTrue(used.size() <= 20, used.toString());
  }

  @Test
  void theTestsRunWithAssertionsOn() {
    assertTrue(Orthant.class.desiredAssertionStatus());
  }

  /** Leaves out tests, benchmarks and generated bindings, wherever they were compiled to. */
  private static boolean isMainCode(Location place) {
    String source =
        place.asURI().toString().replaceFirst(".*/(org/orthant/[\\w/-]+).*\\.class", "$1.java");
    return Stream.of("java/library", "java/cli", "java/cuda", "java/parquet", "presets")
        .anyMatch(module -> Files.exists(Path.of(module, "src/main/java", source)));
  }

  private static Map<String, Long> countTopLevelClasses(Function<JavaClass, String> key) {
    Map<String, Long> counts = new TreeMap<>();
    for (JavaClass type : CLASSES) {
      if (type.isTopLevelClass() && !type.getSimpleName().equals("package-info")) {
        counts.merge(key.apply(type), 1L, Long::sum);
      }
    }
    return counts;
  }

  private static Map<String, Integer> documentedLayers() throws IOException {
    Map<String, Integer> layers = new HashMap<>();
    for (String line : Files.readAllLines(Path.of("docs/architecture.md"))) {
      var row = LAYER.matcher(line);
      if (row.matches()) {
        for (String name : row.group(2).replace("`", "").split(",")) {
          layers.put(name.strip(), Integer.parseInt(row.group(1)));
        }
      }
    }
    return layers;
  }

  /** Returns a class's package without {@code org.orthant} and without sub-packages. */
  private static String group(JavaClass type) {
    String[] parts = type.getPackageName().split("\\.");
    if (parts.length == 2) {
      return "Orthant";
    }
    return parts[2].equals("internal") ? "internal." + parts[3] : parts[2];
  }
}
