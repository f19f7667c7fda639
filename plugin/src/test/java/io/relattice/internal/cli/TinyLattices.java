package io.relattice.internal.cli;

import io.relattice.internal.files.OutputFile;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;

/** Three small lattices, with references and two unigram models, written to a directory. */
record TinyLattices(Path directory) {
  private static final String LATTICES =
      """
      u1
      0 1 1 1,10,1_1_1
      0 1 2 1.5,6,1_1_1
      1 2 0 0,0,1
      2 3 3 1,10,1_1
      3 0,0,

      u2
      0 1 1 1,0,1_1
      0 1 3 9,0,1_1
      1 0,0,

      u3

      """;

  static TinyLattices in(Path directory) {
    TinyLattices files = new TinyLattices(directory);
    files.write("lat.txt", LATTICES);
    files.write("words.txt", "<eps> 0\na 1\nb 2\nc 3\n");
    files.write("text", "u1 b c\nu2 a\nu3\n");
    files.write("old.arpa", arpa(-0.5, -0.7));
    files.write("new.arpa", arpa(-1.2, -0.3));
    return files;
  }

  Path write(String name, String text) {
    OutputFile.write(file(name), output -> output.print(text));
    return file(name);
  }

  Path file(String name) {
    return directory.resolve(name);
  }

  /** Runs a command on the lattices. */
  Cli ok(String command, Object... options) {
    return Cli.ok(arguments(command, options));
  }

  Object[] arguments(String command, Object... options) {
    return Stream.concat(
            Stream.<Object>of(command, "--words", file("words.txt"), file("lat.txt")),
            Arrays.stream(options))
        .toArray();
  }

  private static String arpa(double a, double b) {
    return "\\data\\\nngram 1=5\n\n\\1-grams:\n-99 <s>\n-1 </s>\n"
        + a
        + " a\n"
        + b
        + " b\n-0.8 c\n\n\\end\\\n";
  }
}
