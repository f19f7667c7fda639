package io.relattice.internal.description;

import io.relattice.internal.habits.SpeechProfile;
import io.relattice.internal.habits.WritingHabits;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.rescore.LoadedAdditions;
import io.relattice.internal.rescore.LoadedPass;
import io.relattice.internal.segments.Tidying;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/**
 * What a second pass does beside applying models, before any file is read.
 *
 * @param splitsCharacters whether language models see each character as a word
 * @param writing a file of {@link WritingHabits}
 * @param speech a file with a {@link SpeechProfile}
 * @param learnedModels the names of the models that {@code learn} chose together
 * @param overrides what options put in place of stored weights, which holds for unlike speech too
 */
public record Additions(
    Tidying tidying,
    boolean splitsCharacters,
    Optional<Path> writing,
    Optional<Path> speech,
    Set<String> learnedModels,
    Optional<PassDescription> overrides) {
  public static final Additions NONE = of(Tidying.NONE, false);

  public static Additions of(Tidying tidying, boolean splitsCharacters) {
    return new Additions(
        tidying, splitsCharacters, Optional.empty(), Optional.empty(), Set.of(), Optional.empty());
  }

  public Additions withFiles(Optional<Path> otherWriting, Optional<Path> otherSpeech) {
    return new Additions(
        tidying, splitsCharacters, otherWriting, otherSpeech, learnedModels, overrides);
  }

  Additions overriddenBy(PassDescription options) {
    return new Additions(
        tidying.withLoopsEnded(tidying.endsLoops() || options.additions().tidying.endsLoops()),
        splitsCharacters,
        writing,
        speech,
        learnedModels,
        Optional.of(options));
  }

  /** {@code otherwise} gives the pass for speech that is unlike a profile. */
  LoadedAdditions load(Function<SpeechProfile, LoadedPass> otherwise) {
    return new LoadedAdditions(
        tidying,
        splitsCharacters,
        writing.map(file -> read(file, WritingHabits::read)).orElse(WritingHabits.NONE),
        speech
            .map(file -> read(file, SpeechProfile::read))
            .map(profile -> new LoadedAdditions.Guard(profile, otherwise.apply(profile))),
        learnedModels);
  }

  private static <T> T read(Path file, Function<ByteInput, T> reader) {
    try (ByteInput input = ByteInput.open(file)) {
      return reader.apply(input);
    }
  }
}
