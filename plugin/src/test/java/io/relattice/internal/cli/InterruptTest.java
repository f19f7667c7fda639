package io.relattice.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.relattice.archive.Archives;
import io.relattice.io.Input;
import io.relattice.io.Options;
import io.relattice.io.Output;
import io.relattice.rescore.Request;
import io.relattice.rescore.Rescorer;
import io.relattice.testing.SharedData;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A model that is unmapped under a thread would crash the JVM, and with it these tests. */
@Timeout(120)
class InterruptTest {
  private static final Path WORDS = SharedData.inProject("testlattices/words.txt");
  private static final Input LATTICES = Input.of(SharedData.inProject("testlattices/train"));
  private static final int ROUNDS = 40;

  @TempDir static Path models;
  private static Path model;

  @TempDir Path directory;
  private final Random random = new Random(1);

  @BeforeAll
  static void compileModel() {
    model = models.resolve("lm.rlm");
    Cli.ok("train", "ngram", "--text", SharedData.inProject("testlattices/lm.txt"), "-o", model);
  }

  @Test
  void anInterruptCancelsACallAndLeavesNoFile() throws InterruptedException {
    List<Input> endless = Collections.nCopies(2000, LATTICES);
    Options options = Options.none().words(WORDS).model(model).threads(8);
    for (int round = 0; round < ROUNDS; round++) {
      assertCancelled(
          () -> Archives.decode(endless, Output.of(directory.resolve("out.txt.gz")), options),
          () -> {});
      assertThat(directory).isEmptyDirectory();
    }
  }

  @Test
  void aRescorerServesOnAfterAnInterrupt() throws InterruptedException {
    try (Rescorer rescorer = rescorer()) {
      List<String> before = texts(rescorer);
      for (int round = 0; round < ROUNDS; round++) {
        assertCancelled(() -> repeat(rescorer), () -> {});
      }
      assertThat(texts(rescorer)).hasSize(400).isEqualTo(before);
    }
  }

  @Test
  void aRescorerMayBeClosedAsItsCallIsInterrupted() throws InterruptedException {
    for (int round = 0; round < ROUNDS; round++) {
      Rescorer rescorer = rescorer();

      assertCancelled(() -> repeat(rescorer), rescorer::close);
    }
  }

  private static Rescorer rescorer() {
    return Rescorer.builder().words(WORDS).model(model).options(Options.none().threads(8)).build();
  }

  private static void repeat(Rescorer rescorer) {
    while (true) {
      assertThat(texts(rescorer)).hasSize(400);
    }
  }

  private static List<String> texts(Rescorer rescorer) {
    List<String> texts = new ArrayList<>();
    rescorer.rescore(LATTICES, Request.best(), result -> texts.add(result.text()));
    return texts;
  }

  private void assertCancelled(Runnable call, Runnable meanwhile) throws InterruptedException {
    AtomicReference<Throwable> failure = new AtomicReference<>();
    AtomicBoolean keptStatus = new AtomicBoolean();
    Thread caller =
        new Thread(
            () -> {
              failure.set(catchThrowable(call::run));
              keptStatus.set(Thread.interrupted());
            });
    caller.start();
    LockSupport.parkNanos(random.nextInt(30_000_000));
    caller.interrupt();
    meanwhile.run();
    caller.join();

    assertThat(failure.get()).isInstanceOf(CancellationException.class);
    assertThat(keptStatus).isTrue();
  }
}
