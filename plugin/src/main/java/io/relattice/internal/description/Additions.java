package io.relattice.internal.description;

import io.relattice.internal.combine.LearnedVotes;
import io.relattice.internal.habits.SpeechProfile;
import io.relattice.internal.habits.WritingHabits;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.rescore.LoadedAdditions;
import io.relattice.internal.rescore.LoadedPass;
import io.relattice.internal.segments.Tidying;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/**
 * What a second pass does beside applying models, before any file is read.
 *
 * @param splitsCharacters whether language models see each character as a word
 * @param learnedModels the names of the models that {@code learn} chose together
 * @param overrides what options put in place of stored weights, which holds for unlike speech too
 */
public record Additions(
    Tidying tidying,
    boolean splitsCharacters,
    Map<SystemFile, Path> files,
    Set<String> learnedModels,
    Optional<PassDescription> overrides) {
  public static final Additions NONE = of(Tidying.NONE, false);

  public static Additions of(Tidying tidying, boolean splitsCharacters) {
    return new Additions(tidying, splitsCharacters, Map.of(), Set.of(), Optional.empty());
  }

  public Additions with(Map<SystemFile, Path> others) {
    return new Additions(tidying, splitsCharacters, others, learnedModels, overrides);
  }

  /** Reads one of its files, if it has it. */
  public <T> Optional<T> read(SystemFile kind, Function<ByteInput, T> reader) {
    Path file = files.get(kind);
    if (file == null) {
      return Optional.empty();
    }
    try (ByteInput input = ByteInput.open(file)) {
      return Optional.of(reader.apply(input));
    }
  }

  Additions overriddenBy(PassDescription options) {
    return new Additions(
        tidying.withLoopsEnded(tidying.endsLoops() || options.additions().tidying.endsLoops()),
        splitsCharacters,
        files,
        learnedModels,
        Optional.of(options));
  }

  /** {@code otherwise} gives the pass for speech that is unlike a profile. */
  LoadedAdditions load(Function<SpeechProfile, LoadedPass> otherwise) {
    return new LoadedAdditions(
        tidying,
        splitsCharacters,
        read(SystemFile.WRITING, WritingHabits::read).orElse(WritingHabits.NONE),
        read(SystemFile.TRAINED_ON, SpeechProfile::read)
            .map(profile -> new LoadedAdditions.Guard(profile, otherwise.apply(profile))),
        learnedModels,
        read(SystemFile.VOTES, LearnedVotes::read));
  }
}
