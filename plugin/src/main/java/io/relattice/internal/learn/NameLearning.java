package io.relattice.internal.learn;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.relattice.internal.description.ModelArgument;
import io.relattice.internal.description.PassDescription;
import io.relattice.internal.description.SystemFile;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.names.HeardRecording;
import io.relattice.internal.names.NameList;
import io.relattice.internal.names.NameModel;
import io.relattice.internal.names.NameTrainer;
import io.relattice.internal.names.NameWeights;
import io.relattice.internal.names.Pronunciations;
import io.relattice.internal.recording.Recording;
import io.relattice.internal.references.BestWords;
import io.relattice.internal.rescore.RecordingNames;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.Stream;

/** Weighs the matches of a list of names on transcribed speech. */
final class NameLearning {
  private NameLearning() {}

  /**
   * Empty if no list was given. It is read now, so that a bad one ends the run before any training.
   */
  static Optional<NameModel> read(Map<SystemFile, String> files, double caution) {
    Function<SystemFile, Optional<ByteInput>> open =
        kind ->
            Optional.ofNullable(files.get(kind))
                .map(
                    text ->
                        ByteInput.of(
                            "--" + kind.name().toLowerCase(Locale.ROOT), text.getBytes(UTF_8)));
    Pronunciations lexicon =
        open.apply(SystemFile.LEXICON).map(Pronunciations::read).orElse(Pronunciations.NONE);
    return open.apply(SystemFile.NAMES)
        .map(input -> new NameModel(NameList.read(input, lexicon), NameWeights.DEFAULT, caution));
  }

  static NameModel trained(NameModel start, List<Example> samples) {
    IdentityHashMap<Recording, HeardRecording> heard = new IdentityHashMap<>();
    List<NameTrainer.Sample> all = new ArrayList<>();
    for (Example sample : samples) {
      Recording recording = sample.transcribed().segment().recording();
      all.add(
          new NameTrainer.Sample(
              sample.id(),
              heard.computeIfAbsent(recording, RecordingNames::heardIn),
              recording.words().words(BestWords.of(sample.utterance())),
              sample.words()));
    }
    return start.with(NameTrainer.train(start, all));
  }

  /** The same weights, which also put in names. */
  static PassDescription added(PassDescription weights, Optional<NameModel> names) {
    return weights.with(
        Stream.concat(
                weights.models().stream(),
                names.stream()
                    .map(model -> new ModelArgument("names", OptionalDouble.of(1), model)))
            .toList());
  }
}
