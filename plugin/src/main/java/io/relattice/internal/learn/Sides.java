package io.relattice.internal.learn;

import io.relattice.error.RelatticeException;
import io.relattice.internal.log.Log;
import io.relattice.internal.log.Tally;
import io.relattice.internal.numerics.Decimals;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The speech to train on, and the speech that is held out. They are the same unless the user gave a
 * held-out set, and then they share no text.
 */
record Sides(Speakers training, Speakers heldOut, boolean isHeldOutGiven) {
  static Sides of(
      List<Example> training, List<Example> dev, LearningData data, boolean characters, Log log) {
    if (data.heldOut().isEmpty()) {
      return pooled(training, data.training().speakers(), characters, log);
    }
    List<Example> own = withoutCopies(training, dev, log);
    if (own.isEmpty()) {
      throw new RelatticeException(
          "the held-out set has all the utterances of the training set, so none is left to train"
              + " on; leave out --dev-lattices");
    }
    List<Example> all = Stream.concat(own.stream(), dev.stream()).toList();
    int[] sources = SharedText.sources(all, characters);
    List<Example> unseen =
        IntStream.range(own.size(), all.size())
            .filter(i -> sources[i] >= own.size())
            .mapToObj(all::get)
            .toList();
    Map<String, String> devSpeakers = data.heldOut().orElseThrow().speakers();
    if (2 * Example.tokens(unseen) < Example.tokens(dev)) {
      log.warn(
          "most of the held-out set repeats sentences of the training set, so it cannot show a gain"
              + " on new speech; both are taken together, and divided anew");
      Map<String, String> speakers = new HashMap<>(data.training().speakers());
      speakers.putAll(devSpeakers);
      return pooled(all, speakers, characters, log);
    } else if (unseen.size() < Speakers.FEWEST) {
      throw new RelatticeException(
          "the held-out set has only "
              + Example.counted(unseen)
              + " with a reference, and it takes three; give more, or leave out --dev-lattices");
    } else if (unseen.size() < dev.size()) {
      log.note(
          Decimals.grouped(dev.size() - unseen.size())
              + " of the held-out set's "
              + Example.counted(dev)
              + " repeat a sentence of the training set, and are left out");
    }
    return new Sides(
        Speakers.of(own, data.training().speakers(), Log.SILENT)
            .keepingTogetherSharedText(characters, Log.SILENT),
        Speakers.of(unseen, devSpeakers, log).keepingTogetherSharedText(characters, log),
        true);
  }

  boolean canBeSplit() {
    return heldOut.groups().size() >= Speakers.FEWEST && !training.groups().isEmpty();
  }

  Split split(long seed) {
    return isHeldOutGiven
        ? Split.withHeldOut(training.samples(), heldOut, seed)
        : Split.of(heldOut, seed);
  }

  private static Sides pooled(
      List<Example> samples, Map<String, String> utt2spk, boolean characters, Log log) {
    Speakers speakers =
        Speakers.of(samples, utt2spk, log).keepingTogetherSharedText(characters, log);
    return new Sides(speakers, speakers, false);
  }

  /** Ids alone would not tell: two sets may both count their utterances from 1. */
  private static List<Example> withoutCopies(List<Example> training, List<Example> dev, Log log) {
    Set<List<Object>> held = dev.stream().map(Sides::identity).collect(Collectors.toSet());
    Tally copies = new Tally();
    training.stream()
        .filter(sample -> held.contains(identity(sample)))
        .forEach(sample -> copies.add(sample.id()));
    copies.warn(log, "utterance", "in both the training and the held-out set, not trained on");
    return training.stream().filter(sample -> !held.contains(identity(sample))).toList();
  }

  private static List<Object> identity(Example sample) {
    return List.of(sample.id(), sample.words());
  }
}
