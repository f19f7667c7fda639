package io.relattice.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.relattice.error.RelatticeException;
import io.relattice.rescore.Request;
import io.relattice.rescore.Rescorer;
import io.relattice.rescore.ScoredText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Rules work as people type them. */
class TypedRulesTest {
  @TempDir Path directory;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          adjacent-rules-lose-stop | We use Grafana. Postgres is next.
          capitalized-rule         | Ask Siobhan. Then Siobhan left, said Siobhan, twice.
          chinese-rule             | 我们去北京开会。
          deletion-punctuation     | We use it. Yes. Fine.
          rule-no-spaces           | Ask Siobhan now.
          rule-starts-with-number  | The 7-Eleven store.
          rule-without-fold        | We use Postgres daily. I like Postgres.
          """)
  void theCasesComeOutAlikeWithAndWithoutFlags(String name, String expected) {
    assertThat(List.of("", " --fold --strip-punctuation"))
        .allSatisfy(
            flags ->
                assertThat(Cases.run(name, "decode --model rules.txt in.jsonl" + flags).out())
                    .isEqualTo("u1 " + expected + "\n"));
  }

  @Test
  void theRestOfAHyphenatedWordStays() {
    assertThat(
            Cases.run(
                    "hyphenated-word",
                    "decode --fold --strip-punctuation --model rules.txt in.jsonl")
                .out())
        .isEqualTo("u1 Die E-Mail-Adresse fehlt.\n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          i phone => iPhone           | I phone is here, (i phone).    | iPhone is here, (iPhone).
          teh => the                  | Teh end of "teh" day           | The end of "the" day
          US => U.S.                  | Tell us of the US, please      | Tell us of the U.S., please
          dr. => doctor               | Ask Dr. Who or the dr now      | Ask doctor Who or the dr now
          new york => New York City   | new york, New York City        | New York City, New York City
          uh =>                       | Uh, uh-huh (uh) he said, uh.   | Uh-huh he said.
          post gress => Postgres      | The post. Gress came           | The post. Gress came
          the dress => the address    | The dress, please              | The address, please
          a => b;b => a               | a b A,                         | b a b,
          401 k => 401k               | My 401 K.                      | My 401k.
          -2 to => two;3 for => four  | To for                         | Two for
          百渡 => 百度                | 打开百渡 app 搜索              | 打开百度 app 搜索
          嗯 =>;微软 => Microsoft     | 嗯。“嗯，好”，微软微软的。     | “好”，Microsoft Microsoft的。
          comma => ,;full stop => .   | Hi comma you full stop. Yes    | Hi, you. Yes
          e mail => email             | Plan E, mail it by E mail      | Plan E, mail it by email
          Grafanna => Grafana         | grafanna's grafanna-based app  | Grafana's Grafana-based app
          um =>                       | He said, "Um, no."             | He said, "No."
          <s> so =>                      | So, it is so.                  | It is so.
          京 => 京都                  | 東京都と京です。               | 東京都と京都です。
          """)
  void aRuleLeavesWhatIsAroundItsWords(String rules, String heard, String expected)
      throws IOException {
    assertThat(decode(rules.replace(';', '\n'), heard).out()).isEqualTo("u_1 " + expected + "\n");
  }

  @Test
  void theSummaryCountsFiringsAndNamesRulesThatNeverCan() throws IOException {
    String said = decode("a => b\n100 percent => all\nc => c\nx => y\n", "a A, 100 percent").err();

    assertThat(said)
        .contains(
            "rules fired 2 times, and 3 of the 4 listed never did",
            "read as a cost",
            "'percent => all'",
            "both sides are the same")
        .doesNotContain("never fire, as an earlier");
  }

  @Test
  void newWordsShareTheTimesOfTheOld() throws IOException {
    Path ctm =
        Files.writeString(
            directory.resolve("a.ctm"),
            "a 1 1.0 0.5 Post\na 1 1.5 0.5 Gress,\na 1 3.0 1.0 Alright\n");
    Path rules =
        Files.writeString(
            directory.resolve("rules"), "post gress => Postgres\nalright => all right\n");

    assertThat(Cli.ok("decode", "--model", rules, ctm, "--to", "ctm").out().lines())
        .containsExactly(
            "a 1 1.00 1.00 Postgres, 1.0000",
            "a 1 3.00 0.50 all 1.0000",
            "a 1 3.50 0.50 right 1.0000");
  }

  @Test
  void aRequestBringsItsOwnRules() {
    List<ScoredText> heard = List.of(new ScoredText("Open grafanna, um, now", 0));
    try (Rescorer rescorer = Rescorer.builder().build()) {
      assertThat(
              rescorer
                  .rescore(heard, Request.best().rule("Grafanna", "Grafana").rule("um", ""))
                  .text())
          .isEqualTo("Open Grafana, now");
      assertThat(rescorer.rescore(heard, Request.best()).text())
          .isEqualTo("Open grafanna, um, now");
      assertThatThrownBy(() -> rescorer.rescore(heard, Request.best().rule(" ", "a")))
          .isInstanceOf(RelatticeException.class);
    }
  }

  private Cli decode(String rules, String heard) throws IOException {
    return Cli.ok(
        "decode",
        "--model",
        Files.writeString(directory.resolve("rules"), rules + "\n"),
        Files.writeString(directory.resolve("text"), "u_1 " + heard + "\n"));
  }
}
