package io.relattice.internal.rescore;

import io.relattice.internal.combine.LearnedVotes;
import io.relattice.internal.habits.SpeechProfile;
import io.relattice.internal.habits.WritingHabits;
import io.relattice.internal.segments.Tidying;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;

/**
 * What a second pass does beside applying models.
 *
 * @param splitsCharacters whether language models see each character as a word
 * @param learnedModels the names of the models that {@code learn} chose together
 */
public record LoadedAdditions(
    Tidying tidying,
    boolean splitsCharacters,
    WritingHabits writing,
    Optional<Guard> guard,
    Set<String> learnedModels,
    Optional<LearnedVotes> votes) {
  public static final LoadedAdditions NONE =
      new LoadedAdditions(
          Tidying.NONE, false, WritingHabits.NONE, Optional.empty(), Set.of(), Optional.empty());

  /** What the training speech looked like, and the pass for speech that is unlike it. */
  public record Guard(SpeechProfile profile, LoadedPass otherwise) {}

  /** The same with a change to the pass for unlike speech. */
  LoadedAdditions with(UnaryOperator<LoadedPass> change) {
    return new LoadedAdditions(
        tidying,
        splitsCharacters,
        writing,
        guard.map(own -> new Guard(own.profile, change.apply(own.otherwise))),
        learnedModels,
        votes);
  }
}
