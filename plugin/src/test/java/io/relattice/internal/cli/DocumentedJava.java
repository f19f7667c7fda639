package io.relattice.internal.cli;

import io.relattice.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.util.regex.Pattern;

/** The Java examples of docs/api.md, which tests compile as they stand. */
final class DocumentedJava {
  private DocumentedJava() {}

  static String source(String className) throws IOException {
    return Pattern.compile("```java\n(.*?)```", Pattern.DOTALL)
        .matcher(Files.readString(SharedData.inProject("docs/api.md")))
        .results()
        .map(block -> block.group(1))
        .filter(code -> code.contains("public class " + className))
        .findFirst()
        .orElseThrow();
  }
}
