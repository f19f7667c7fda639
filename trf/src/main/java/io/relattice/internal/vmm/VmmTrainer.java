package io.relattice.internal.vmm;

import io.relattice.internal.classes.ExchangeClustering;
import io.relattice.internal.classes.WordBigrams;
import io.relattice.internal.classes.WordClasses;
import io.relattice.internal.features.Template;
import io.relattice.internal.log.Log;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.parallel.Parallel;
import io.relattice.internal.words.ModelWords;
import io.relattice.lattice.Vocabulary;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Trains a {@link VariableMixtureModel} in time linear in the text. */
public final class VmmTrainer {
  /** A short text lends further folds until the strengths have this many tokens to learn from. */
  private static final int ENOUGH_TOKENS = 30_000;

  private static final int CLUSTERING_PASSES = 6;
  private static final int REFINING_PASSES = 2;

  /** Sentences this long seldom recur by chance. */
  private static final int LONG_SENTENCE = 10;

  private final VmmSettings settings;
  private final Vocabulary words;
  private final int threads;
  private final Log log;

  private VmmTrainer(VmmSettings settings, Vocabulary words, int threads, Log log) {
    this.settings = settings;
    this.words = words;
    this.threads = threads;
    this.log = log;
  }

  /**
   * Trains on at least one sentence.
   *
   * @param words a {@link ModelWords} vocabulary, which gets {@code <unk>} if it has none
   */
  public static VariableMixtureModel train(
      int[][] sentences, Vocabulary words, VmmSettings settings, long seed, int threads, Log log) {
    settings
        .problem()
        .ifPresent(
            problem -> {
              throw new IllegalArgumentException(problem);
            });
    if (ModelWords.unknownWordId(words) == Vocabulary.ABSENT) {
      words.add("<unk>");
    }
    VmmTrainer trainer = new VmmTrainer(settings, words, threads, log);
    trainer.warnOfCopies(sentences);
    return settings.strengths() == VmmSettings.Sharing.SHARED
        ? trainer.trainShared(sentences, seed)
        : trainer.trainPerFeature(sentences);
  }

  private VariableMixtureModel trainPerFeature(int[][] sentences) {
    Features features = countAll(sentences, Map.of());
    PerFeatureMixture mixture = new PerFeatureMixture(features, settings.discount());
    mixture.ascend(PaddedText.of(sentences, settings.reach()), settings.stepSize(), log);
    return new VariableMixtureModel(words, settings, features, mixture);
  }

  /**
   * Leaving out one token would not do here: the class of a rare word is fitted to the very token
   * that it would be judged on. So classes and counts are first made without the held-out text.
   */
  private VariableMixtureModel trainShared(int[][] sentences, long seed) {
    List<Evidence> tokens = new ArrayList<>();
    Map<Factor, WordClasses> classes = Map.of();
    int folds = sentences.length > 1 ? Fold.count(sentences) : 0;
    if (folds == 0) {
      log.warn(
          "the text is one sentence, so none can be held out and the strengths stay untrained; put"
              + " one sentence on each line");
    }
    for (int index = 0; index < folds && tokens.size() < ENOUGH_TOKENS; index++) {
      Fold fold = new Fold(sentences, index);
      classes = cluster(fold.rest, Map.of());
      observe(fold.heldOut, count(fold.rest, classes), tokens);
    }
    log.detail("held out " + Decimals.counted(tokens.size(), "token") + " to fit the strengths");
    int slotCount = settings.templates().stream().mapToInt(Template::placements).sum();
    StrengthNetwork network = StrengthFit.fit(slotCount, tokens, seed, log);
    Features features = countAll(sentences, cluster(sentences, classes));
    return new VariableMixtureModel(
        words, settings, features, new SharedMixture(features, network));
  }

  /** Makes each clustering that the templates use, going on from an earlier one if there is one. */
  private Map<Factor, WordClasses> cluster(int[][] sentences, Map<Factor, WordClasses> earlier) {
    List<Factor> factors = settings.classFactors();
    Map<Factor, WordClasses> classes = new ConcurrentHashMap<>();
    if (!factors.isEmpty()) {
      WordBigrams bigrams = new WordBigrams(sentences, words.size());
      Log clustering = progressOnly(log);
      Parallel.forEach(
          factors.size(),
          threads,
          index -> {
            Factor factor = factors.get(index);
            WordClasses start = earlier.get(factor);
            classes.put(
                factor,
                start == null
                    ? ExchangeClustering.cluster(
                        bigrams, factor.classCount, CLUSTERING_PASSES, clustering)
                    : ExchangeClustering.refine(bigrams, start, REFINING_PASSES, clustering));
          });
    }
    return classes;
  }

  /** Clusterings run side by side, so their figures and shares would be a jumble. */
  private static Log progressOnly(Log log) {
    return new Log() {
      @Override
      public void note(String message) {}

      @Override
      public void warn(String message) {
        log.warn(message);
      }

      @Override
      public void progress(String stage, double share) {
        log.progress(stage, Double.NaN);
      }
    };
  }

  private Features countAll(int[][] sentences, Map<Factor, WordClasses> classes) {
    Features features = count(sentences, classes);
    log.note(
        "counted "
            + Decimals.counted(features.featureCount(), "feature")
            + (settings.minCount() > 1 ? " seen at least " + settings.minCount() + " times" : ""));
    return features;
  }

  private Features count(int[][] sentences, Map<Factor, WordClasses> classes) {
    int[] text = PaddedText.of(sentences, settings.reach());
    int[] wordCounts = new int[words.size()];
    for (int wordId : text) {
      wordCounts[wordId]++;
    }
    return Features.count(text, new Lexicon(wordCounts, classes), settings, threads, log);
  }

  private void observe(int[][] heldOut, Features features, List<Evidence> tokens) {
    int[] text = PaddedText.of(heldOut, settings.reach());
    RecentWords recent = new RecentWords(features.lexicon, settings.features());
    for (int position = 0; position < text.length && tokens.size() < Fold.MOST_TOKENS; position++) {
      if (PaddedText.isPredicted(text, position)) {
        Evidence token = new Evidence(features.slots.length);
        token.observe(features, text, position);
        recent.scan(text, position);
        token.observe(recent);
        tokens.add(token);
      }
    }
  }

  private void warnOfCopies(int[][] sentences) {
    long[] hashes =
        Arrays.stream(sentences)
            .filter(sentence -> sentence.length >= LONG_SENTENCE)
            .mapToLong(sentence -> Extractor.hash(sentence, 0, sentence.length))
            .toArray();
    int copies = hashes.length - new LongOpenHashSet(hashes).size();
    if (copies > sentences.length / 4) {
      log.warn(
          copies
              + " of "
              + sentences.length
              + " sentences are copies of others, so the model learns to expect text that it has"
              + " seen; remove the copies unless your input repeats too");
    }
  }
}
