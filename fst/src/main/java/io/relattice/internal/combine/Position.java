package io.relattice.internal.combine;

import io.relattice.internal.votes.Slot;
import java.util.List;

/**
 * What one recognizer has at one place: a word, or several with their posteriors.
 *
 * @param options the likeliest first; silence has what they leave
 * @param confidence the recognizer's own, or NaN
 * @param traits as in {@link Slot#traits}
 * @param segment the index of the recognizer's segment that it lies in
 */
record Position(
    List<Option> options, float start, float end, float confidence, int traits, int segment) {
  /** A word as it is compared, and as it was written but for its punctuation. */
  record Option(String key, String form, float share) {}

  String key() {
    return options.get(0).key;
  }

  /** The probability that there is a word at all. */
  float mass() {
    float mass = 0;
    for (Option option : options) {
      mass += option.share;
    }
    return Math.min(1, mass);
  }

  /** Whether its likeliest word beats silence. */
  boolean isSpoken() {
    return options.get(0).share >= 1 - mass();
  }

  Position shifted(float seconds) {
    return new Position(options, start + seconds, end + seconds, confidence, traits, segment);
  }
}
