package io.relattice.internal.lm;

import io.relattice.internal.capability.ExportOptions;
import io.relattice.internal.capability.Exportable;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.log.Log;
import io.relattice.internal.modelfile.ModelFile;
import io.relattice.internal.modelfile.ModelFileWriter;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.words.ModelWords;
import io.relattice.lattice.Vocabulary;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A linear interpolation of back-off models: each word's probability is the weighted sum of theirs.
 * A part gives no probability to a word that only other parts have, so the sum stays normalized.
 *
 * <p>Its file has the section {@code weights}, an int32 count and a float64 each, and the parts
 * under the prefixes {@code 0/}, {@code 1/} and so on.
 */
public final class MixtureModel implements NgramModel, Exportable {
  /** The kind of its {@link ModelFile}. */
  public static final String KIND = "mixture";

  private static final String UNKNOWN = "<unk>";

  private final List<NgramModel> parts;
  private final double[] weights;
  private final Vocabulary words = ModelWords.create();
  private final int[][] ownIds;
  private final int[][] partIds;
  private final int unknownWordId;

  /** The weights must not be negative, and must sum to 1. */
  public MixtureModel(List<? extends NgramModel> parts, double[] weights) {
    this.parts = List.copyOf(parts);
    this.weights = weights.clone();
    ownIds = parts.stream().map(this::addWords).toArray(int[][]::new);
    partIds = new int[parts.size()][words.size()];
    for (int part = 0; part < partIds.length; part++) {
      Arrays.fill(partIds[part], UNKNOWN_WORD);
      for (int partId = 0; partId < ownIds[part].length; partId++) {
        partIds[part][ownIds[part][partId]] = partId;
      }
    }
    unknownWordId =
        parts.stream().anyMatch(part -> part.unknownWordId() != UNKNOWN_WORD)
            ? words.idOf(UNKNOWN)
            : UNKNOWN_WORD;
  }

  /** Maps a model file; {@code unknownCost} is as in {@link BackoffModel#withUnknownCost}. */
  public static MixtureModel read(ModelFile file, double unknownCost) {
    ByteInput input = file.read("weights");
    int count = input.readCount("parts", Integer.MAX_VALUE);
    List<BackoffModel> parts = new ArrayList<>();
    DoubleArrayList weights = new DoubleArrayList();
    while (parts.size() < count) {
      weights.add(input.readDouble());
      parts.add(BackoffModel.read(file, parts.size() + "/").withUnknownCost(unknownCost));
    }
    if (count == 0) {
      throw file.corrupt("its mixture has no parts");
    }
    return new MixtureModel(parts, weights.toDoubleArray());
  }

  /** The same parts with other weights. */
  public MixtureModel withWeights(double[] others) {
    return new MixtureModel(parts, others);
  }

  public double[] weights() {
    return weights.clone();
  }

  List<NgramModel> parts() {
    return parts;
  }

  @Override
  public Vocabulary words() {
    return words;
  }

  /** The mixture's id of a part's word. */
  int ownId(int part, int partId) {
    return ownIds[part][partId];
  }

  @Override
  public int unknownWordId() {
    return unknownWordId;
  }

  @Override
  public int wordId(String word) {
    return word.equalsIgnoreCase(UNKNOWN) ? unknownWordId : ModelWords.wordId(words, word);
  }

  @Override
  public MixtureScorer scorer() {
    return new MixtureScorer(parts, weights, partIds, unknownWordId);
  }

  @Override
  public Map<String, Object> description() {
    Map<String, Object> facts = new LinkedHashMap<>();
    facts.put("order", order());
    facts.put("words", words.size() - ModelWords.FIRST_WORD);
    facts.put("ngrams", ngramCount());
    facts.put(
        "weights",
        Arrays.stream(weights)
            .mapToObj(weight -> Decimals.fixed(weight, 4))
            .collect(Collectors.joining(" ")));
    if (unknownWordId == UNKNOWN_WORD) {
      facts.put(BackoffModel.UNKNOWN_COST_FACT, unknownCost());
    }
    return facts;
  }

  @Override
  public int order() {
    return parts.stream().mapToInt(NgramModel::order).max().orElseThrow();
  }

  @Override
  public long ngramCount() {
    return parts.stream().mapToLong(NgramModel::ngramCount).sum();
  }

  @Override
  public double unknownCost() {
    return parts.get(0).unknownCost();
  }

  @Override
  public List<String> exportFormats() {
    return BackoffModel.FORMATS;
  }

  @Override
  public void export(String format, ByteOutput output) {
    export(format, ExportOptions.defaults(), output);
  }

  @Override
  public void export(String format, ExportOptions options, ByteOutput output) {
    if (!format.equals(BINARY)) {
      toBackoffModel(options.log()).export(format, options, output);
      return;
    }
    ModelFileWriter.write(
        output,
        KIND,
        file -> {
          file.section(
              "weights",
              section ->
                  Arrays.stream(weights).forEach(section.writeInt(weights.length)::writeDouble));
          for (int part = 0; part < weights.length; part++) {
            parts.get(part).toBackoffModel(options.log()).write(file, part + "/");
          }
        });
  }

  @Override
  public BackoffModel toBackoffModel(Log log) {
    log.warn(
        "one back-off model holds a mixture only approximately: the n-grams of its parts are"
            + " exact, and others back off; the binary form is exact");
    return MergedMixture.of(
            parts.stream().map(part -> part.toBackoffModel(log)).toList(), weights, log)
        .withUnknownCost(unknownCost());
  }

  /** The parts' unknown words become one, however they are spelled. */
  private int[] addWords(NgramModel part) {
    return IntStream.range(0, part.words().size())
        .map(
            partId ->
                words.add(partId == part.unknownWordId() ? UNKNOWN : part.words().word(partId)))
        .toArray();
  }
}
