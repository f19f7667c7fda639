package io.relattice.internal.rescore;

import io.relattice.internal.habits.SpeechProfile;
import io.relattice.internal.parallel.Source;
import io.relattice.internal.recording.Recording;
import io.relattice.internal.references.BestWords;
import io.relattice.internal.words.Normalization;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Tells for each recording whether it is like the speech that a system was learned from. Short ones
 * say too little alone, and are judged with their neighbours.
 */
final class SpeechGuard implements Source<SpeechGuard.Judged> {
  record Judged(Recording recording, boolean isLike) {}

  /** Ends a batch of recordings that have hardly any words. */
  private static final int MOST_RECORDINGS = 5000;

  private final Source<Recording> input;
  private final SpeechProfile profile;
  private final Map<String, List<String>> wordsByToken = new HashMap<>();
  private final Deque<Judged> ready = new ArrayDeque<>();
  private SpeechProfile.Sample earlier = new SpeechProfile.Sample();
  private @Nullable RuntimeException failure;
  private boolean ended;

  SpeechGuard(Source<Recording> input, SpeechProfile profile) {
    this.input = input;
    this.profile = profile;
  }

  @Override
  public @Nullable Judged next() {
    if (ready.isEmpty() && !ended) {
      readBatch();
    }
    if (ready.isEmpty() && failure != null) {
      throw failure;
    }
    return ready.poll();
  }

  private void readBatch() {
    Normalization normalization = profile.normalization();
    List<Recording> batch = new ArrayList<>();
    SpeechProfile.Sample sample = new SpeechProfile.Sample();
    try {
      while (!ended
          && sample.size() < SpeechProfile.BATCH_WORDS
          && batch.size() < MOST_RECORDINGS) {
        Recording recording = input.next();
        ended = recording == null;
        if (recording != null) {
          batch.add(recording);
          for (String token : recording.words().words(BestWords.of(recording))) {
            sample.add(wordsByToken.computeIfAbsent(token, normalization::words));
          }
        }
      }
    } catch (RuntimeException e) {
      // The recordings before the damage still get their results.
      failure = e;
      ended = true;
    }
    if (ended && sample.size() < SpeechProfile.BATCH_WORDS / 2) {
      sample.add(earlier);
    }
    boolean isLike = profile.isLike(sample);
    batch.forEach(recording -> ready.add(new Judged(recording, isLike)));
    earlier = sample;
    wordsByToken.clear();
  }
}
