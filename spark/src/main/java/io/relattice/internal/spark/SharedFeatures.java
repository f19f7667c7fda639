package io.relattice.internal.spark;

import io.relattice.internal.corrections.NgramFeatures;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * Features to broadcast. They travel in their file layout, and are decoded once on each executor.
 */
final class SharedFeatures implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Message message;
  private transient @Nullable NgramFeatures features;

  SharedFeatures(NgramFeatures features) {
    message = Message.of(features::write);
  }

  synchronized NgramFeatures get() {
    if (features == null) {
      features = NgramFeatures.read(message.open(), Integer.MAX_VALUE);
    }
    return features;
  }
}
