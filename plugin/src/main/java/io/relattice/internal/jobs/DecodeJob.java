package io.relattice.internal.jobs;

import io.relattice.error.UsageException;
import io.relattice.internal.archive.RecordingInput;
import io.relattice.internal.confusion.Ctm;
import io.relattice.internal.confusion.StateTimes;
import io.relattice.internal.confusion.TimedWord;
import io.relattice.internal.files.OutputFile;
import io.relattice.internal.io.FileNames;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.options.LatticeOptions;
import io.relattice.internal.options.PassOptions;
import io.relattice.internal.options.ReferenceOptions;
import io.relattice.internal.recording.Recording;
import io.relattice.internal.references.Transcripts;
import io.relattice.internal.rescore.LatticeRun;
import io.relattice.internal.rescore.Rescored;
import io.relattice.internal.rescore.Rescoring;
import io.relattice.internal.rescore.SecondPass;
import io.relattice.internal.rescore.Wanted;
import io.relattice.internal.settings.Job;
import io.relattice.internal.settings.Section;
import io.relattice.internal.settings.Setting;
import io.relattice.io.Options;
import io.relattice.io.Output;
import io.relattice.io.Summary;
import io.relattice.lattice.Vocabulary;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;

/** Writes the best word sequence of each lattice. */
public final class DecodeJob extends Job {
  private static final Setting<Output> OUTPUT =
      Setting.output("output", "OUT", "Write here, not to standard output.")
          .withLetter('o')
          .inShortHelp();
  private static final Setting<Format> TO =
      Setting.choice(
              "to",
              "FORMAT",
              "One of {choices}; ctm and jsonl have times and confidences (default: from OUT's"
                  + " name, else text).",
              List.of(Format.values()))
          .inShortHelp();

  /** Its default, NaN, leaves it to the input. */
  public static final Setting<Double> FRAME_SHIFT =
      Setting.positive(
              "frame-shift",
              "SECONDS",
              "The length of a frame of Kaldi's alignments, for times (default: what Kaldi noted"
                  + " beside a decode directory, else 0.01).")
          .orElse(Double.NaN);

  public static final List<Section> SETTINGS =
      PassOptions.after(
          Section.of(
              "Output",
              LatticeOptions.IN,
              OUTPUT,
              TO,
              PassOptions.MBR,
              PassOptions.POSTERIOR_SCALE,
              FRAME_SHIFT,
              ReferenceOptions.SEGMENTS,
              ReferenceOptions.CHANNELS));

  public DecodeJob(Options options) {
    super(options, SETTINGS);
  }

  /** The values of {@code --to}. */
  enum Format {
    TEXT,
    CTM,
    TRN,
    JSONL;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  private record Decoded(Recording recording, Rescored rescored) {}

  private final Set<String> fillers = LatticeOptions.fillers(run);
  private final Set<Float> frameLengths = new TreeSet<>();
  private boolean minimumRisk;
  private boolean lacksTimes;

  @Override
  protected Summary work() {
    Format format = format();
    if (format != Format.CTM && ReferenceOptions.segments(run) != null) {
      throw new UsageException("--segments and --reco2file-and-channel apply only to --to ctm");
    }
    boolean timed = format == Format.CTM || format == Format.JSONL;
    try (RecordingInput input = LatticeOptions.open(run, LatticeOptions.IN, timed);
        OutputFile file = run.create(run.get(OUTPUT))) {
      Ctm ctm =
          new Ctm(
              run.find(FRAME_SHIFT).orElseGet(input::frameSeconds), ReferenceOptions.segments(run));
      SecondPass pass = PassOptions.load(run);
      minimumRisk = pass.settings().decision().isMinimumRisk();
      LatticeRun lattices = LatticeOptions.over(run, pass, "decoding", input);
      String summary =
          timed
              ? lattices.rescore(
                  input,
                  Wanted.transcripts(1, minimumRisk, run.get(FRAME_SHIFT)),
                  Decoded::new,
                  decoded -> file.output().print(timedLines(decoded, format, ctm)))
              : lattices.rescore(
                  input,
                  Wanted.WORDS,
                  (recording, rescored) -> line(recording, rescored, format),
                  file.output()::print);
      file.output().print(ctm.finish());
      file.commit();
      warnOfTimes(format);
      return run.summary(minimumRisk ? summary + "; minimum Bayes risk" : summary);
    }
  }

  private Format format() {
    Format implied = JsonLines.isImpliedBy(run.get(OUTPUT)) ? Format.JSONL : Format.TEXT;
    for (Format known : Format.values()) {
      implied = FileNames.hasExtension(run.get(OUTPUT).name(), "." + known) ? known : implied;
    }
    return run.find(TO).orElse(implied);
  }

  private String line(Recording recording, Rescored rescored, Format format) {
    Vocabulary words = recording.words();
    int[] spoken =
        Arrays.stream(rescored.wordIds()).filter(wordId -> isSpoken(wordId, words)).toArray();
    return format == Format.TRN
        ? Transcripts.trnLine(recording.id(), words, spoken)
        : Transcripts.line(recording.id(), words, spoken);
  }

  /** A filler may have stayed in the lattice for the models. */
  private boolean isSpoken(int wordId, Vocabulary words) {
    return !fillers.contains(words.word(wordId));
  }

  private String timedLines(Decoded decoded, Format format, Ctm ctm) {
    Recording recording = decoded.recording;
    List<Rescoring.Transcript> best =
        decoded.rescored.transcripts().stream()
            .map(
                each ->
                    new Rescoring.Transcript(
                        each.words().stream()
                            .filter(word -> isSpoken(word.wordId(), recording.words()))
                            .toList(),
                        each.cost()))
            .toList();
    List<TimedWord> words = best.isEmpty() ? List.of() : best.get(0).words();
    StateTimes.Basis basis = decoded.rescored.timeBasis();
    lacksTimes |= !words.isEmpty() && basis == StateTimes.Basis.WORD_ORDER;
    if (!words.isEmpty() && basis == StateTimes.Basis.ALIGNMENTS) {
      frameLengths.add(run.find(FRAME_SHIFT).orElse(recording.frameSeconds()).floatValue());
    }
    return format == Format.CTM
        ? ctm.add(recording.id(), recording.words(), words)
        : JsonLines.of(recording, best, basis, false);
  }

  private void warnOfTimes(Format format) {
    if (!frameLengths.isEmpty()) {
      run.log()
          .warn(
              "times count frames of "
                  + String.join(" or ", frameLengths.stream().map(Decimals::format).toList())
                  + " s (--frame-shift), and are only approximate unless the lattices were"
                  + " word-aligned with lattice-align-words");
    }
    if (lacksTimes && format == Format.CTM) {
      run.log()
          .warn(
              "the input has lattices without times or alignments; their times in the ctm only keep"
                  + " the words in order");
    }
  }
}
