package io.relattice.internal.cli;

import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.Json;
import io.relattice.internal.text.Transcripts;
import io.relattice.internal.wer.Comparison;
import io.relattice.internal.wer.SpellingCheck;
import io.relattice.internal.wer.SystemScore;
import io.relattice.lattice.Vocabulary;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "wer",
    description = "Count the word errors of transcripts, or compare two systems.",
    footer = "  relattice wer data/dev/text before.txt after.txt --report changes.html")
final class WerCommand extends BaseCommand {
  @Parameters(index = "0", paramLabel = "REFS", description = "References: Kaldi's text, or trn.")
  private String refs = "";

  @Parameters(
      index = "1",
      paramLabel = "HYPS",
      description = "Hypotheses, in either form; - for standard input.")
  private String hyps = "";

  @Parameters(
      index = "2",
      arity = "0..1",
      paramLabel = "OTHER_HYPS",
      description = "A second system, to test against the first.")
  private @Nullable String otherHyps;

  @Option(names = "--cer", description = "Count characters, without the spaces between words.")
  private boolean characters;

  @Option(names = "--fold", description = ReferenceOptions.FOLD)
  private boolean fold;

  @Option(names = "--json", description = "Print one JSON object.")
  private boolean json;

  @Mixin private WordsOption table = new WordsOption();
  @Mixin private ReportOption page = new ReportOption();

  private final Vocabulary words = new Vocabulary();
  private final Vocabulary letters = new Vocabulary();

  @Override
  String run() {
    if (Stream.of(refs, hyps, otherHyps).filter("-"::equals).count() > 1) {
      throw new UsageException("only one of the files can be standard input");
    }
    return page.around(
        this,
        "Relattice: error report",
        report -> {
          Transcripts references = read(refs);
          SystemScore first = score(references, hyps);
          Map<String, Object> facts = facts(first);
          String text;
          report.ifPresent(content -> content.setRateName(rateName()));
          if (otherHyps == null) {
            text = ErrorFacts.lines(rateName(), first.total());
            report.ifPresent(content -> content.setSystem(first));
          } else {
            Comparison both = Comparison.of(first, score(references, otherHyps), seed, threads());
            addComparison(both, facts);
            text = describe(both);
            report.ifPresent(content -> content.setComparison(both));
          }
          write("-", output -> output.print(json ? Json.of(facts) + "\n" : text));
          return "";
        });
  }

  private SystemScore score(Transcripts references, String argument) {
    Transcripts hypotheses = read(argument);
    SystemScore score =
        characters
            ? new SystemScore(references.spelledOut(letters), hypotheses.spelledOut(letters))
            : new SystemScore(references, hypotheses);
    score.report(console());
    SpellingCheck.againstHypotheses(references, hypotheses, fold, console());
    return score;
  }

  private Transcripts read(String argument) {
    try (ByteInput input = open(argument)) {
      return Transcripts.read(input, words, fold).withWordsOf(table.vocabulary(this), fold);
    }
  }

  private String rateName() {
    return characters ? "CER" : "WER";
  }

  private Map<String, Object> facts(SystemScore score) {
    Map<String, Object> facts = ErrorFacts.of(score.total());
    facts.put("unit", characters ? "character" : "word");
    facts.put("missing_hypotheses", score.missingCount());
    return facts;
  }

  private void addComparison(Comparison both, Map<String, Object> facts) {
    facts.put("other", facts(both.second()));
    facts.put("change", ErrorFacts.rounded(both.change()));
    facts.put("change_low", ErrorFacts.rounded(both.interval().low()));
    facts.put("change_high", ErrorFacts.rounded(both.interval().high()));
    facts.put("probability_of_improvement", both.interval().improvedShare());
    facts.put("segments", both.test().segments());
    facts.put("z", ErrorFacts.rounded(both.test().z()));
    facts.put("p", (float) both.test().p());
    facts.put("significant", both.isSignificant());
  }

  private String describe(Comparison both) {
    return Stream.of(both.first(), both.second())
            .map(system -> ErrorFacts.lines(system.name() + ": " + rateName(), system.total()))
            .collect(Collectors.joining())
        + both.describeChange()
        + "\n"
        + both.describeTest()
        + "\n";
  }
}
