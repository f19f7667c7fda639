package io.relattice.internal.trf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.relattice.internal.log.Log;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.function.Consumer;

/** The stages that a trainer reports. */
public final class Stages {
  private Stages() {}

  /** The stages in order, after checking that a cancellation in each one ends the training. */
  public static Set<String> cancelEach(Consumer<Log> training) {
    Set<String> stages = new CopyOnWriteArraySet<>();
    training.accept(listening(stages::add));
    for (String cancelled : stages) {
      Log log =
          listening(
              stage -> {
                if (stage.equals(cancelled)) {
                  throw new CancellationException();
                }
              });
      assertThatThrownBy(() -> training.accept(log)).isInstanceOf(CancellationException.class);
    }
    return stages;
  }

  private static Log listening(Consumer<String> stages) {
    return new Log() {
      @Override
      public void note(String message) {}

      @Override
      public void warn(String message) {}

      @Override
      public void progress(String stage, double share) {
        assertThat(share < 0 || share > 1).isFalse();
        stages.accept(stage);
      }
    };
  }
}
