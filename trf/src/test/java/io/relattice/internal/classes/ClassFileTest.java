package io.relattice.internal.classes;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.log.Log;
import io.relattice.internal.words.ModelWords;
import io.relattice.lattice.Vocabulary;
import io.relattice.testing.Mutations;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class ClassFileTest {
  private final Vocabulary words = ModelWords.create();
  private final List<String> warnings = new ArrayList<>();

  ClassFileTest() {
    List.of("cat", "runs", "chó", "sleeps").forEach(words::add);
  }

  @Test
  void readsWhatItWrites() {
    WordClasses classes = WordClasses.of(new int[] {0, 0, 0, 7, 2, 7, 2});
    ByteOutput output = new ByteOutput();
    ClassFile.write(classes, words, output);

    assertThat(new String(output.toByteArray(), UTF_8))
        .isEqualTo("runs\t0\nsleeps\t0\ncat\t1\nchó\t1\n");
    assertThat(read(output.toByteArray()).toArray()).isEqualTo(classes.toArray());
    assertThat(warnings).isEmpty();
  }

  @Test
  void takesAnyClassNamesAndGivesUnlistedWordsAClass() {
    WordClasses classes =
        read(
            "\uFEFFcat noun\r\n\r\n<s> mark\r\nflies bug\r\nruns verb\r\nchó noun".getBytes(UTF_8));

    assertThat(classes.toArray()).containsExactly(-1, -1, -1, 0, 1, 0, 2);
    assertThat(warnings).singleElement().asString().contains("lacks 1", "sleeps");
  }

  @Test
  void namesWhatIsWrong() {
    assertThatThrownBy(() -> read("cat 1\nruns\n".getBytes(UTF_8)))
        .hasMessageContainingAll("line 2", "a word and its class");
    assertThatThrownBy(() -> read("cat 1\ncat 2\n".getBytes(UTF_8)))
        .hasMessageContainingAll("line 2", "another class");
    assertThatThrownBy(() -> read("1 cat\n".getBytes(UTF_8))).hasMessageContaining("lists no word");
  }

  @Test
  void survivesDamage() {
    Mutations.assertHandled(
        "cat\t0\nchó\t0\nruns\t1\nsleeps\t1\n".getBytes(UTF_8), 500, this::read);
  }

  private WordClasses read(byte[] file) {
    return ClassFile.read(
        ByteInput.of("classes", file),
        words,
        new Log() {
          @Override
          public void note(String message) {}

          @Override
          public void warn(String message) {
            warnings.add(message);
          }
        });
  }
}
