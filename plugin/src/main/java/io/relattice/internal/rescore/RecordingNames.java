package io.relattice.internal.rescore;

import io.relattice.internal.names.HeardRecording;
import io.relattice.internal.names.NameModel;
import io.relattice.internal.recording.Recording;
import io.relattice.internal.recording.Segment;
import io.relattice.internal.recording.SourceSegment;
import io.relattice.internal.references.BestWords;
import io.relattice.internal.utterance.NbestList;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;

/** Binds models of names to recordings, once for all the segments of each. Thread-safe. */
public final class RecordingNames {
  private final Map<Recording, Map<NameModel, NameModel.InRecording>> bound = new WeakHashMap<>();

  /** What the recognizer wrote in a whole recording. */
  public static HeardRecording heardIn(Recording recording) {
    Map<String, Float> confidences = new HashMap<>();
    for (SourceSegment segment : recording.segments()) {
      // Rivals tell of a word's confidence through their costs.
      NbestList.Row row = segment.isLone() ? segment.hypotheses().rows().get(0) : null;
      for (int i = 0; row != null && i < row.confidences().length; i++) {
        if (row.confidences()[i] >= 0 && row.confidences()[i] <= 1) {
          confidences.merge(
              recording.words().word(row.wordIds()[i]), row.confidences()[i], Math::min);
        }
      }
    }
    return new HeardRecording(
        recording
            .words()
            .words(recording.isLattice() ? BestWords.of(recording) : recording.heardWordIds()),
        confidences);
  }

  /** Empty if the names have nothing to change in it. */
  Optional<NameModel.InRecording> of(NameModel model, Segment segment) {
    Recording recording = segment.recording();
    if (recording.isSpelled() && segment.votes() == null) {
      return model.spelledIn(recording.id(), () -> heardIn(recording));
    } else if (segment.count() == 1) {
      return Optional.of(model.in(recording.id(), heardIn(recording)));
    }
    synchronized (bound) {
      return Optional.of(
          bound
              .computeIfAbsent(recording, unused -> new HashMap<>())
              .computeIfAbsent(model, unused -> model.in(recording.id(), heardIn(recording))));
    }
  }
}
