package io.relattice.internal.cli;

import io.relattice.internal.archive.LatticeInput;
import io.relattice.internal.archive.WriteOptions;
import io.relattice.internal.confusion.Ctm;
import io.relattice.internal.confusion.StateTimes;
import io.relattice.internal.confusion.TimedWord;
import io.relattice.internal.io.Decimals;
import io.relattice.internal.rescore.Rescoring;
import io.relattice.internal.search.LatticePath;
import io.relattice.internal.text.Transcripts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "decode",
    description = "Print the best word sequence of each lattice.",
    footer =
        "  relattice decode --words words.txt --model corrections.rlm exp/decode_dev > hyp.txt")
final class DecodeCommand extends BaseCommand {
  /** The values of {@code --to}. */
  enum Format {
    TEXT,
    CTM,
    TRN;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  @Parameters(paramLabel = "IN", arity = "1..*", description = LatticeOptions.IN)
  private List<String> inputs = new ArrayList<>();

  @Option(
      names = {"-o", "--output"},
      paramLabel = "OUT",
      description = "Write here, not to standard output.")
  private String out = "-";

  @Option(
      names = "--to",
      paramLabel = "FORMAT",
      description =
          "One of ${COMPLETION-CANDIDATES}; ctm has times and confidences (default: from OUT's"
              + " name, else text).")
  private @Nullable Format chosenFormat;

  @Option(
      names = "--mbr",
      description = "Print the words with the fewest expected errors (minimum Bayes risk).")
  private boolean mbr;

  @Option(
      names = "--frame-shift",
      paramLabel = "SECONDS",
      converter = Numbers.Positive.class,
      description =
          "The length of a frame of Kaldi's alignments, for ctm: 0.03 for chain models (default:"
              + " 0.01).")
  private double frameSeconds = WriteOptions.DEFAULT_FRAME_SECONDS;

  @Mixin private LatticeOptions lattices = new LatticeOptions();
  @Mixin private ModelOptions models = new ModelOptions();

  private final Set<StateTimes.Basis> timeBases = ConcurrentHashMap.newKeySet();

  @Override
  String run() {
    String name = out.toLowerCase(Locale.ROOT);
    Format format =
        chosenFormat != null
            ? chosenFormat
            : Arrays.stream(Format.values())
                .filter(known -> name.endsWith("." + known) || name.endsWith("." + known + ".gz"))
                .findFirst()
                .orElse(Format.TEXT);
    try (LatticeInput input = lattices.open(this, inputs, format == Format.CTM)) {
      String summary =
          LatticeRun.print(
              this,
              input,
              models.load(this, lattices.words(this)),
              lattices.strict,
              out,
              rescoring ->
                  switch (format) {
                    case TEXT -> Transcripts.line(rescoring.utterance(), wordIds(rescoring));
                    case TRN -> Transcripts.trnLine(rescoring.utterance(), wordIds(rescoring));
                    case CTM -> ctm(rescoring);
                  });
      warnOfTimes();
      return mbr ? summary + "; minimum Bayes risk" : summary;
    }
  }

  private int[] wordIds(Rescoring rescoring) {
    return mbr
        ? rescoring.timedWords(mbr, frameSeconds).stream().mapToInt(TimedWord::wordId).toArray()
        : rescoring.bestPath().map(LatticePath::wordIds).orElse(new int[0]);
  }

  private String ctm(Rescoring rescoring) {
    List<TimedWord> words = rescoring.timedWords(mbr, frameSeconds);
    if (!words.isEmpty()) {
      timeBases.add(StateTimes.basisOf(rescoring.utterance().lattice()));
    }
    return Ctm.lines(rescoring.utterance(), words);
  }

  private void warnOfTimes() {
    if (timeBases.contains(StateTimes.Basis.ALIGNMENTS)) {
      console()
          .warn(
              "times count frames of "
                  + Decimals.exact(frameSeconds)
                  + " s (--frame-shift), and are only approximate unless the lattices were"
                  + " word-aligned with lattice-align-words");
    }
    if (timeBases.contains(StateTimes.Basis.WORD_ORDER)) {
      console()
          .warn(
              "the input has lattices without times or alignments; their times in the ctm only keep"
                  + " the words in order");
    }
  }
}
