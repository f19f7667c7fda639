package io.relattice.internal.folds;

import static java.util.Objects.requireNonNull;

import io.relattice.error.RelatticeException;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.lm.BackoffModel;
import io.relattice.internal.lm.NgramModel;
import io.relattice.internal.lm.estimate.NgramEstimator;
import io.relattice.internal.log.Log;
import io.relattice.internal.log.Tally;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.parallel.Parallel;
import io.relattice.internal.references.Corpus;
import io.relattice.internal.references.References;
import io.relattice.internal.references.Transcripts;
import io.relattice.internal.words.ModelWords;
import io.relattice.internal.words.Normalization;
import io.relattice.internal.words.WordExpansion;
import io.relattice.lattice.Vocabulary;
import io.relattice.model.SentenceModel;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.objects.Object2LongMap;
import it.unimi.dsi.fastutil.objects.Object2LongOpenHashMap;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The remedy of Roark et al. (2004, section 4) for a language model that has seen the training
 * transcripts: they are cut into consecutive folds, and each fold gets a model estimated without
 * its sentences.
 */
public final class FoldModels {
  public static final int DEFAULT_FOLDS = 10;

  /** A sentence's folds are the bits of a long. */
  public static final int MOST_FOLDS = Long.SIZE;

  private final Map<String, Integer> foldsByUtterance = new HashMap<>();
  private final BackoffModel[] models;

  /**
   * Estimates modified Kneser-Ney models with the order and the unknown word of the model that they
   * stand in for.
   */
  public FoldModels(
      ByteInput text, NgramModel original, References spoken, int folds, int threads, Log log) {
    Transcripts references = spoken.transcripts();
    Vocabulary words = ModelWords.create();
    int[][] sentences =
        read(text, original, spoken.counter().normalization().withCharacters(false), words);
    if (original.unknownWordId() != SentenceModel.UNKNOWN_WORD) {
      words.add(original.words().word(original.unknownWordId()));
    }
    models = new BackoffModel[Math.max(1, Math.min(folds, references.byUtterance().size()))];
    Object2LongMap<IntList> foldsByTranscript = assign(references);
    WordExpansion referenceIds =
        WordExpansion.of(words, spoken.counter()::compared, references.words()::idOf);
    List<IntList> keys =
        Arrays.stream(sentences)
            .<IntList>map(sentence -> IntArrayList.wrap(referenceIds.expand(sentence)))
            .toList();
    long[] leftOutOf = keys.stream().mapToLong(foldsByTranscript::getLong).toArray();
    reportMissing(text.name(), references, Set.copyOf(keys), log);
    log.note(
        "estimating "
            + Decimals.counted(models.length, original.order() + "-gram model")
            + " from "
            + text.name()
            + ", each without one fold of the transcripts");
    Parallel.forEach(
        models.length,
        threads,
        fold -> {
          int[][] kept =
              IntStream.range(0, sentences.length)
                  .filter(i -> (leftOutOf[i] >>> fold & 1) == 0)
                  .mapToObj(i -> sentences[i])
                  .toArray(int[][]::new);
          if (kept.length == 0) {
            throw new RelatticeException(
                text.name()
                    + ": no text is left without one fold's transcripts; give more text or more"
                    + " --lm-folds");
          }
          models[fold] =
              NgramEstimator.kneserNey(kept, words, original.order(), Log.SILENT)
                  .withUnknownCost(original.unknownCost());
        });
  }

  /** The original may have learned the text as it is written, or normalized. */
  private static int[][] read(
      ByteInput text, NgramModel original, Normalization normalization, Vocabulary words) {
    Vocabulary written = new Vocabulary();
    WordExpansion learned =
        WordExpansion.of(
            written,
            word ->
                original.wordId(word) == SentenceModel.UNKNOWN_WORD
                    ? normalization.words(word)
                    : List.of(word),
            words::add);
    int[][] sentences = Corpus.of(text).read(written::add);
    Arrays.setAll(sentences, i -> learned.expand(sentences[i]));
    return sentences;
  }

  public List<BackoffModel> models() {
    return List.of(models);
  }

  /** The index of the model for a reference, by its own id. */
  public int foldOf(String utteranceId) {
    return requireNonNull(foldsByUtterance.get(utteranceId));
  }

  private Object2LongMap<IntList> assign(Transcripts references) {
    Object2LongOpenHashMap<IntList> foldsByTranscript = new Object2LongOpenHashMap<>();
    references
        .byUtterance()
        .forEach(
            (id, transcript) -> {
              int fold =
                  (int)
                      ((long) foldsByUtterance.size()
                          * models.length
                          / references.byUtterance().size());
              foldsByUtterance.put(id, fold);
              foldsByTranscript.mergeLong(
                  IntArrayList.wrap(transcript), 1L << fold, (first, second) -> first | second);
            });
    return foldsByTranscript;
  }

  private static void reportMissing(
      String textName, Transcripts references, Set<IntList> sentences, Log log) {
    Tally missing = new Tally();
    references
        .byUtterance()
        .forEach(
            (id, transcript) -> {
              if (transcript.length > 0 && !sentences.contains(IntArrayList.wrap(transcript))) {
                missing.add(id);
              }
            });
    missing.warn(
        log, "transcript", "not found as a line of " + textName + ", so not left out of it");
  }
}
