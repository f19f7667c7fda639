package io.relattice.internal.lm;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.relattice.internal.capability.ExportOptions;
import io.relattice.internal.capability.Exportable;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.log.Log;
import io.relattice.lattice.Vocabulary;
import io.relattice.model.SentenceModel;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A back-off model as the ARPA format defines it, in maps, to check the real one against. */
final class NaiveBackoff {
  static final List<String> WORDS = List.of("a", "b", "c", "d");

  final int order;
  final Map<List<String>, Double> log10Probs = new LinkedHashMap<>();
  final Map<List<String>, Double> log10Backoffs = new HashMap<>();

  private NaiveBackoff(int order) {
    this.order = order;
  }

  /** Unless it is {@code closed}, an n-gram's prefix and suffix may be missing. */
  static NaiveBackoff random(SplittableRandom random, boolean closed) {
    NaiveBackoff model = new NaiveBackoff(1 + random.nextInt(4));
    Stream.concat(Stream.of("<s>", "</s>"), WORDS.stream())
        .forEach(word -> model.add(List.of(word), random));
    for (int i = random.nextInt(40); i > 0; i--) {
      List<String> tokens = marked(sentence(random));
      int from = random.nextInt(tokens.size());
      List<String> ngram =
          tokens.subList(from, Math.min(tokens.size(), from + 1 + random.nextInt(model.order)));
      model.add(ngram, random);
      for (int start = 0; closed && start < ngram.size(); start++) {
        for (int end = start + 1; end <= ngram.size(); end++) {
          model.add(ngram.subList(start, end), random);
        }
      }
    }
    return model;
  }

  static List<String> sentence(SplittableRandom random) {
    return random.ints(random.nextInt(7), 0, WORDS.size()).mapToObj(WORDS::get).toList();
  }

  static BackoffModel read(String arpa, Log log) {
    return ArpaReader.read(ByteInput.of("test.arpa", arpa.getBytes(UTF_8)), 1, log);
  }

  static double costIn(SentenceModel model, List<String> sentence) {
    return model.costs(new int[][] {sentence.stream().mapToInt(model::wordId).toArray()})[0];
  }

  static ByteInput exported(Exportable model, String format) {
    ByteOutput output = new ByteOutput();
    model.export(format, output);
    return ByteInput.of("exported", output.toByteArray());
  }

  static ByteInput exported(Exportable model, String format, Vocabulary table, Log log) {
    ByteOutput output = new ByteOutput();
    model.export(format, new ExportOptions(table, 1, log), output);
    return ByteInput.of("exported", output.toByteArray());
  }

  /** Reads the sections of a well-formed ARPA file. */
  static NaiveBackoff parse(String arpa) {
    String[] sections = arpa.substring(arpa.lastIndexOf("\\1-grams:")).split("\\\\\\d+-grams:", -1);
    NaiveBackoff model = new NaiveBackoff(sections.length - 1);
    for (int n = 1; n <= model.order; n++) {
      for (String line : sections[n].lines().toList()) {
        List<String> fields = List.of(line.strip().split("\\s+", -1));
        if (fields.size() > n) {
          model.log10Probs.put(fields.subList(1, n + 1), Double.valueOf(fields.get(0)));
        }
        if (fields.size() > n + 1) {
          model.log10Backoffs.put(fields.subList(1, n + 1), Double.valueOf(fields.get(n + 1)));
        }
      }
    }
    return model;
  }

  static List<String> marked(List<String> sentence) {
    return Stream.of(List.of("<s>"), sentence, List.of("</s>")).flatMap(List::stream).toList();
  }

  BackoffModel compiled() {
    return read(arpa(), Log.SILENT);
  }

  String arpa() {
    StringBuilder counts = new StringBuilder("\\data\\\n");
    StringBuilder sections = new StringBuilder();
    for (int n = 1; n <= order; n++) {
      int length = n;
      List<List<String>> ngrams =
          log10Probs.keySet().stream().filter(ngram -> ngram.size() == length).toList();
      counts.append("ngram " + n + "=" + ngrams.size() + "\n");
      sections.append("\n\\" + n + "-grams:\n");
      for (List<String> ngram : ngrams) {
        sections.append(log10Probs.get(ngram) + "\t" + String.join(" ", ngram));
        sections.append(
            log10Backoffs.containsKey(ngram) ? "\t" + log10Backoffs.get(ngram) + "\n" : "\n");
      }
    }
    return counts + sections.toString() + "\n\\end\\\n";
  }

  /** The probability of each word of the sentence, and of its end. */
  double[] probabilities(List<String> sentence) {
    List<String> tokens = marked(sentence);
    return IntStream.range(1, tokens.size())
        .mapToDouble(
            i -> Math.pow(10, log10Prob(tokens.subList(Math.max(0, i + 1 - order), i + 1))))
        .toArray();
  }

  double cost(List<String> sentence) {
    return Arrays.stream(probabilities(sentence)).map(probability -> -Math.log(probability)).sum();
  }

  /** The cost of the cheapest path, when backing off is always allowed. For closed models. */
  double bestPathCost(List<String> sentence) {
    return -Math.log(10) * bestLog10(marked(sentence), order == 1 ? 1 : 0, 1);
  }

  private double bestLog10(List<String> tokens, int from, int next) {
    if (next == tokens.size()) {
      return 0;
    }
    Double own = log10Probs.get(tokens.subList(from, next + 1));
    return Math.max(
        own == null
            ? Double.NEGATIVE_INFINITY
            : own + bestLog10(tokens, Math.max(from, next + 2 - order), next + 1),
        from == next
            ? Double.NEGATIVE_INFINITY
            : log10Backoffs.getOrDefault(tokens.subList(from, next), 0.0)
                + bestLog10(tokens, from + 1, next));
  }

  double log10Prob(List<String> ngram) {
    Double own = log10Probs.get(ngram);
    return own != null
        ? own
        : log10Backoffs.getOrDefault(ngram.subList(0, ngram.size() - 1), 0.0)
            + log10Prob(ngram.subList(1, ngram.size()));
  }

  private void add(List<String> ngram, SplittableRandom random) {
    log10Probs.put(ngram, -random.nextDouble(0.1, 3));
    if (random.nextInt(3) > 0) {
      log10Backoffs.put(ngram, random.nextDouble(-1, 0.3));
    }
  }
}
