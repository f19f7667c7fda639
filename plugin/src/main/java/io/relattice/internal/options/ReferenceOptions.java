package io.relattice.internal.options;

import static java.util.Objects.requireNonNull;

import io.relattice.internal.archive.Specifier;
import io.relattice.internal.archive.TranscriptSource;
import io.relattice.internal.files.Directories;
import io.relattice.internal.format.LineIds;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.references.Corpus;
import io.relattice.internal.references.References;
import io.relattice.internal.references.TranscriptOptions;
import io.relattice.internal.references.Transcripts;
import io.relattice.internal.settings.Run;
import io.relattice.internal.settings.Section;
import io.relattice.internal.settings.Setting;
import io.relattice.internal.settings.Storage;
import io.relattice.internal.utterance.KaldiSegments;
import io.relattice.internal.words.Normalization;
import io.relattice.internal.words.Sentences;
import io.relattice.io.Input;
import java.nio.file.Files;
import org.jspecify.annotations.Nullable;

/** How transcripts are read and joined: references, hypotheses and language model text. */
public final class ReferenceOptions {
  public static final String FORMATS =
      "a file or a folder of plain text, subtitles, Kaldi's text, trn, stm, ctm, MLF, JSON or"
          + " tables";
  public static final Setting<Input> REFS =
      Setting.input("refs", "TEXT", "References: " + FORMATS + ".").required();
  private static final Setting<Boolean> BY_LINE =
      Setting.flag("by-line", "Join by position, not by id: for lines that are only words.");
  public static final Setting<Boolean> NO_IDS =
      Setting.flag(
          "no-ids", "Take every line of text as only words, even if it seems to have an id.");
  public static final Setting<Input> SEGMENTS =
      Setting.input(
          "segments",
          "FILE",
          "Kaldi's segments: where utterances lie in the recordings of ctm and stm.");
  public static final Setting<Input> CHANNELS =
      Setting.input("reco2file-and-channel", "FILE", "Kaldi's names of recordings in ctm and stm.");

  public static final Section SCORING =
      Section.of("Scoring", NormalizationOptions.CER, BY_LINE, NO_IDS, SEGMENTS, CHANNELS);
  public static final Section SECTION = Section.of("References", REFS).and(SCORING);

  private ReferenceOptions() {}

  public static References read(Run run) {
    return read(run, run.get(REFS));
  }

  /** Reads another file of references in the same way. */
  public static References read(Run run, Input file) {
    return read(run, file, NormalizationOptions.of(run));
  }

  /** Reads references with a normalization that more than the options decided. */
  public static References read(Run run, Input file, Normalization normalization) {
    return References.read(source(run, file), options(run).with(normalization));
  }

  /** A file or a folder of transcripts or text. */
  public static TranscriptSource source(Run run, Input input) {
    Specifier place = Storage.specifier(input);
    if (place.isStandardStream() || place.isInputPipe() || !Files.isDirectory(place.path())) {
      return TranscriptSource.of(
          input.isArgument() && place.isStandardStream()
              ? ByteInput.STANDARD_INPUT
              : input.isArgument() ? place.location() : input.name(),
          () -> run.open(input));
    }
    if (run.guard().replacesAFile()) {
      Directories.names(place.path())
          .forEach(name -> run.guard().protect(place.path().resolve(name), input.name(), ""));
    }
    return TranscriptSource.ofFolder(place.path());
  }

  /** The sentences of a file or a folder, as a language model takes them. */
  public static Sentences text(Run run, Input input) {
    return new Corpus(source(run, input), options(run));
  }

  /** Takes transcripts that another process read with these options, and joined to lattices. */
  public static References of(Run run, Transcripts transcripts, Normalization normalization) {
    return new References(transcripts, options(run).with(normalization).with(LineIds.EXPECTED));
  }

  public static TranscriptOptions options(Run run) {
    return new TranscriptOptions(
        run.words(),
        NormalizationOptions.of(run),
        LatticeOptions.fillers(run),
        run.get(NO_IDS) ? LineIds.NONE : run.get(BY_LINE) ? LineIds.BY_LINE : LineIds.EXPECTED,
        segments(run),
        run.encoding(),
        run.log());
  }

  public static @Nullable KaldiSegments segments(Run run) {
    if (!run.has(SEGMENTS) && !run.has(CHANNELS)) {
      return null;
    }
    return run.once(
        KaldiSegments.class,
        () -> {
          try (ByteInput channels = run.has(CHANNELS) ? run.open(run.get(CHANNELS)) : null) {
            return run.has(SEGMENTS)
                ? run.read(run.get(SEGMENTS), input -> KaldiSegments.read(input, channels))
                : KaldiSegments.ofWholeRecordings(requireNonNull(channels));
          }
        });
  }
}
