package io.relattice;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noMethods;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.domain.properties.HasModifiers;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import io.relattice.io.Options;
import io.relattice.testing.SharedData;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Holds the code to the layers in {@code docs/architecture.md}. */
class LayersTest {
  private static final String ROOT = "io.relattice.";
  private static final String INTERNAL = ROOT + "internal.";

  /** Top first; {@code ~} stands for {@code internal}. A package uses none in a layer above it. */
  private static final List<String> LAYERS =
      List.of(
          "~cli",
          "rescore archive evaluate train ~catalog",
          "~jobs",
          "~options",
          "~settings",
          "~learn ~output",
          "~training ~report ~tune ~filter",
          "~rescore ~description ~models spi io",
          "~recipe",
          "~perceptron ~crf ~rewrites ~folds ~names ~voting",
          "~trainingdata ~corrections ~rules",
          "~vmm ~trf ~wsme",
          "~field ~features ~classes",
          "~significance",
          "~references",
          "~archive ~binding openfst",
          "~ctc ~kaldi ~slf ~openfst ~nbest ~picture ~json ~k2 ~plf ~srilm ~nist ~subtitles ~text"
              + " ~lm ~lm.estimate ~kenlm",
          "~combine",
          "~habits ~segments ~align ~search ~transform ~confusion ~automaton",
          "lattice model ~recording ~votes ~utterance ~words ~format ~capability",
          "error ~io ~files ~compression ~log ~parallel ~numerics ~optimize ~hash ~sort"
              + " ~modelfile");

  private static final JavaClasses CODE =
      new ClassFileImporter()
          .withImportOption(location -> isSource(location.asURI().toString()))
          .importPackages("io.relattice");

  @Test
  void noPackageIsInACycle() {
    slices().matching("io.relattice.(**)").should().beFreeOfCycles().check(CODE);
  }

  @Test
  void packagesUseNoLayerAboveTheirOwn() {
    List<String> above = new ArrayList<>();
    for (String layer : LAYERS) {
      String[] packages = packagesOf(layer).toArray(String[]::new);
      noClasses()
          .that()
          .resideInAnyPackage(packages)
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(above.toArray(String[]::new))
          .allowEmptyShould(true)
          .check(CODE);
      above.addAll(List.of(packages));
    }
    assertThat(CODE.stream().map(JavaClass::getPackageName).distinct()).isSubsetOf(above);
  }

  @Test
  void namesOfOptionsEndAtTheEdge() {
    noClasses()
        .that()
        .resideInAPackage(INTERNAL + ".")
        .and()
        .resideOutsideOfPackages(
            packagesOf("~cli ~catalog ~jobs ~options ~settings").toArray(String[]::new))
        .should()
        .dependOnClassesThat()
        .haveFullyQualifiedName(Options.class.getName())
        .check(CODE);
  }

  @Test
  void theSecondPassAndItsTrainersSeeNoFormat() {
    noClasses()
        .that()
        .resideInAnyPackage(
            packagesOf("~tune ~training ~recipe ~rewrites ~rules ~trainingdata")
                .toArray(String[]::new))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            packagesOf("~archive ~format ~json ~nbest ~nist ~subtitles ~text")
                .toArray(String[]::new))
        .check(CODE);
  }

  @Test
  void theCommandLineIsAClientOfTheApi() {
    assertThat(
            CODE.stream()
                .filter(type -> type.getPackageName().equals(ROOT + "internal.cli"))
                .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
                .map(
                    use ->
                        use.getTargetClass()
                            .getBaseComponentType()
                            .getName()
                            .replaceFirst("\\$.*", ""))
                .filter(name -> name.startsWith(INTERNAL) && !name.startsWith(INTERNAL + "cli."))
                .distinct())
        .hasSizeLessThanOrEqualTo(25);
  }

  @Test
  void thePublicApiShowsNoInternalType() {
    assertThat(
            CODE.stream()
                .filter(type -> !type.getName().startsWith(INTERNAL) && isVisible(type))
                .flatMap(type -> type.getMembers().stream())
                .filter(LayersTest::isVisible)
                .filter(
                    member ->
                        member.getAllInvolvedRawTypes().stream()
                            .anyMatch(type -> type.getName().startsWith(INTERNAL))))
        .isEmpty();
  }

  @Test
  void noClassNameIsUsedTwice() {
    assertThat(
            CODE.stream()
                .filter(JavaClass::isTopLevelClass)
                .map(JavaClass::getSimpleName)
                .filter(name -> !name.equals("package-info")))
        .doesNotHaveDuplicates();
  }

  @Test
  void noMethodReturnsARunnable() {
    noMethods().that().areNotPrivate().should().haveRawReturnType(Runnable.class).check(CODE);
  }

  private static boolean isVisible(HasModifiers element) {
    return element.getModifiers().contains(JavaModifier.PUBLIC)
        || element.getModifiers().contains(JavaModifier.PROTECTED);
  }

  private static Stream<String> packagesOf(String layer) {
    return Stream.of(layer.split(" ", -1)).map(name -> ROOT + name.replace("~", "internal."));
  }

  private static boolean isSource(String classFile) {
    String name = classFile.substring(classFile.lastIndexOf("io/relattice/"));
    String file = name.replaceFirst("(\\$.*)?\\.class$", ".java");
    return Stream.of("fst", "discriminative", "trf", "plugin")
        .anyMatch(module -> Files.exists(SharedData.inProject(module + "/src/main/java/" + file)));
  }
}
