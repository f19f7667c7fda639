package io.relattice.internal.rescore;

import io.relattice.error.UsageException;
import io.relattice.internal.combine.LearnedVotes;
import io.relattice.internal.combine.VoterHabits;
import io.relattice.internal.log.Log;
import io.relattice.internal.log.Tally;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.recording.Recording;
import io.relattice.internal.recording.Segment;
import io.relattice.internal.references.BestWords;
import io.relattice.internal.votes.Electorate;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What a run's summary says of the recognizers that it combined. */
final class VotingCheck {
  private final LoadedPass settings;
  private final Map<Electorate.Presence, Map<String, Tally>> gaps =
      new EnumMap<>(Electorate.Presence.class);
  private List<String> inputs = List.of();
  private VoterHabits habits = new VoterHabits(0);
  private long incomplete;

  VotingCheck(LoadedPass settings) {
    this.settings = settings;
  }

  static boolean firstHasWords(Recording recording) {
    Recording first =
        recording.voters().isEmpty() ? recording : recording.voters().get(0).recording();
    return first != null && BestWords.of(first).length > 0;
  }

  /** Fails if a learned system combines more or fewer recognizers than a recording has. */
  static void requireSameInputs(LoadedPass settings, Recording recording) {
    LearnedVotes votes = settings.additions().votes().orElse(null);
    int given = Math.max(1, recording.voters().size());
    if (votes != null
        && given != votes.inputs().size()
        && (votes.model().isPresent() || given > 1)) {
      throw new UsageException(
          "the system of --weights combines "
              + votes.inputs().size()
              + " recognizers, but "
              + given
              + (given == 1 ? " is" : " are")
              + " given. Give them in the order in which it learned them: "
              + String.join(" --with ", votes.inputs()));
    }
  }

  /** Call it in input order. */
  void add(Segment segment) {
    if (segment.votes() == null) {
      return;
    } else if (inputs.isEmpty()) {
      inputs = segment.recording().voterInputs();
      habits = new VoterHabits(inputs.size());
    }
    habits.add(segment.votes().ballot());
    List<Electorate.Presence> presence = segment.votes().ballot().electorate().presence();
    boolean hasWords =
        presence.contains(Electorate.Presence.WHOLE)
            || presence.contains(Electorate.Presence.LOOPED);
    if (segment.index() == 0
        && hasWords
        && presence.stream().anyMatch(own -> own != Electorate.Presence.WHOLE)) {
      incomplete++;
      for (int voter = 0; voter < inputs.size(); voter++) {
        gaps.computeIfAbsent(presence.get(voter), unused -> new LinkedHashMap<>())
            .computeIfAbsent(inputs.get(voter), unused -> new Tally())
            .add(segment.recording().id());
      }
    }
  }

  /** Gives the warnings, and returns its part of the summary line, which may be empty. */
  String finish(Log log) {
    if (inputs.isEmpty()) {
      return "";
    }
    warn(Electorate.Presence.MISSING, "missing from ", log);
    warn(Electorate.Presence.EMPTY, "left empty in ", log);
    warn(Electorate.Presence.LOOPED, "with a loop in ", log);
    Optional<LearnedVotes> learned =
        settings.additions().votes().filter(votes -> votes.model().isPresent());
    int[] swapped = learned.map(votes -> habits.swappedSince(votes.habits())).orElse(new int[0]);
    if (swapped.length > 0) {
      log.warn(
          inputs.get(swapped[0])
              + " and "
              + inputs.get(swapped[1])
              + " seem to come in another order than in training, where it was: "
              + String.join(" --with ", learned.orElseThrow().inputs()));
    } else if (learned.isEmpty()
        && settings.models().stream().anyMatch(model -> model.weight() < 0)) {
      log.warn(
          "votes have no language model's costs in them to take out; rescore each recognizer's"
              + " lattices first, and combine the results");
    }
    return "combined "
        + inputs.size()
        + " recognizers"
        + (learned.isPresent() ? " by learned votes" : "")
        + (incomplete == 0
            ? ""
            : "; " + Decimals.counted(incomplete, "recording") + " without all of them");
  }

  private void warn(Electorate.Presence kind, String what, Log log) {
    gaps.getOrDefault(kind, Map.of())
        .forEach(
            (input, ids) ->
                ids.warn(log, "recording", what + input + ", decoded from the others there"));
  }
}
