package io.relattice.internal.learn;

import static java.util.Objects.requireNonNull;

import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.LineReader;
import io.relattice.internal.log.Failures;
import io.relattice.internal.log.Log;
import io.relattice.internal.log.Tally;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Segments in groups that must not be parted between training and held-out data.
 *
 * @param basis what told the groups, to follow their number in a message
 */
public record Speakers(List<List<Example>> groups, String basis) {
  /** Kaldi's {@code utt2spk}. */
  public record Table(Map<String, String> byId) {
    /** Reads an utterance id and its speaker from each line. */
    public static Table read(ByteInput input) {
      Map<String, String> table = new HashMap<>();
      for (LineReader line = new LineReader(input); line.nextNonBlank(); ) {
        if (line.fieldCount() < 2) {
          throw line.error(
              "expected an utterance id and its speaker, found " + Failures.quote(line.line()));
        }
        table.put(line.field(0), String.join(" ", line.fields(1)));
      }
      return new Table(table);
    }
  }

  /** One to test, and two to tune on each other. */
  static final int FEWEST = 3;

  // How Kaldi marks its copies of an utterance or a speaker at another speed, or with echo.
  private static final Pattern PERTURBATION = Pattern.compile("^((sp\\d+\\.\\d+|rev\\d+)[-_])+");
  private static final double NOTABLE_SHARE = 0.05;
  private static final int RUNS = 60;
  private static final int RUNS_OF_FEW_RECORDINGS = 11;
  private static final Pattern SEPARATOR = Pattern.compile("(?<=[^-_/.])[-_/.]");

  /**
   * By Kaldi's table if it has enough speakers, else by the start that ids share, as in {@code
   * 1272-128104-0000}, else in runs of neighbours, which mostly share a speaker or a topic. A
   * recording is parted only if there are too few of them.
   */
  static Speakers of(List<Example> samples, Map<String, String> utt2spk, Log log) {
    if (!utt2spk.isEmpty()) {
      Tally missing = new Tally();
      samples.stream()
          .map(Example::id)
          .distinct()
          .filter(id -> !utt2spk.containsKey(id))
          .forEach(missing::add);
      missing.warn(log, "utterance", "without a speaker in utt2spk, each taken for one of its own");
      List<List<Example>> groups =
          group(samples, sample -> unperturbed(utt2spk.getOrDefault(sample.id(), sample.group())));
      if (groups.size() >= FEWEST) {
        return labelled(groups, "speakers in utt2spk");
      }
      log.warn(
          "utt2spk has too few speakers to hold any out, so the error rate that is promised holds"
              + " only for these");
    }
    long distinct = samples.stream().map(Speakers::recordingOf).distinct().count();
    for (int fields = 1; fields <= 8; fields++) {
      int kept = fields;
      List<List<Example>> groups = group(samples, sample -> prefix(recordingOf(sample), kept));
      if (canBeSplit(groups, samples) && 10L * groups.size() <= 9 * distinct) {
        return labelled(groups, "speakers, as told by the ids");
      }
    }
    boolean cut = samples.stream().anyMatch(Example::wasCut);
    if (cut && distinct >= FEWEST && distinct <= RUNS) {
      return labelled(group(samples, Speakers::recordingOf), "recordings");
    } else if (cut && distinct < FEWEST) {
      log.warn(
          "there are too few recordings to hold a whole one out, so the error rate that is promised"
              + " holds only for these; give at least three");
      return labelled(
          runs(samples, sample -> sample.transcribed().id(), RUNS_OF_FEW_RECORDINGS),
          "stretches of the recordings");
    }
    return labelled(
        runs(samples, Speakers::recordingOf, RUNS),
        "groups of neighbouring utterances, as the ids do not tell three speakers apart");
  }

  /**
   * The same segments, where those that {@linkplain SharedText share text} are in one group: that
   * of the smallest of their speakers. Where that leaves too few groups, as when everyone read the
   * same sentences, the texts take the place of the speakers.
   */
  Speakers keepingTogetherSharedText(boolean characters, Log log) {
    List<Example> samples = samples();
    int[] sources = SharedText.sources(samples, characters);
    Map<String, Integer> sizes = new HashMap<>();
    samples.forEach(sample -> sizes.merge(sample.group(), 1, Integer::sum));
    Map<Integer, String> homes = new HashMap<>();
    IdentityHashMap<Example, Integer> sourceOf = new IdentityHashMap<>();
    for (int i = 0; i < sources.length; i++) {
      sourceOf.put(samples.get(i), sources[i]);
      homes.merge(
          sources[i],
          samples.get(i).group(),
          BinaryOperator.minBy(Comparator.comparing(group -> sizes.getOrDefault(group, 0))));
    }
    Function<Example, String> home = sample -> requireNonNull(homes.get(sourceOf.get(sample)));
    List<Example> moved =
        samples.stream().filter(sample -> !home.apply(sample).equals(sample.group())).toList();
    if (moved.isEmpty()) {
      return this;
    }
    if (homes.size() < FEWEST) {
      return labelled(group(samples, home), basis);
    } else if (NOTABLE_SHARE * Example.tokens(samples) < Example.tokens(moved)) {
      log.note(
          Example.counted(moved)
              + " repeat a sentence or a long run of words from another speaker or recording. They"
              + " stay on one side with it, so the system is chosen and tested on sentences that"
              + " training did not see");
    }
    List<List<Example>> regrouped = group(samples, home);
    if (canBeSplit(regrouped, samples)
        || (regrouped.size() >= FEWEST && !canBeSplit(groups, samples))) {
      return labelled(regrouped, basis);
    }
    List<Example> byText =
        samples.stream()
            .sorted(Comparator.comparing(sample -> requireNonNull(sourceOf.get(sample))))
            .toList();
    log.warn(
        "the speakers say the same sentences, so no speaker can be held out without them. The error"
            + " rate that is promised is for new sentences by these speakers; for new speakers, add"
            + " some who say something else");
    return labelled(
        runs(byText, sample -> String.valueOf(sourceOf.get(sample)), RUNS), "groups of sentences");
  }

  private static boolean canBeSplit(List<List<Example>> groups, List<Example> samples) {
    return groups.size() >= FEWEST
        && 10L * groups.stream().mapToInt(List::size).max().orElse(0) <= 7L * samples.size();
  }

  /**
   * Deals the groups out to folds with these shares of the tokens. Each gets one before any gets
   * two.
   */
  List<List<Example>> deal(double[] shares, long seed) {
    List<List<Example>> order = new ArrayList<>(groups);
    Random random = new Random(seed);
    Collections.shuffle(order, random);
    // Dealt from easy to hard, every fold is as hard as the whole. The first come from near the
    // middle.
    order.sort(Comparator.comparingDouble(Example::errorRate));
    Collections.rotate(order, order.size() / 2 + random.nextInt(1 + order.size() / 10));
    // Groups that could swamp a fold go first, to where there is most room.
    long large = groups.stream().mapToLong(Example::tokens).sum() / 20;
    order.sort(Comparator.comparingLong(group -> -Math.max(large, Example.tokens(group))));
    List<List<Example>> folds =
        Stream.<List<Example>>generate(ArrayList::new).limit(shares.length).toList();
    long[] tokens = new long[shares.length];
    for (List<Example> group : order) {
      long size = Example.tokens(group);
      int fold =
          IntStream.range(0, shares.length)
              .boxed()
              .min(
                  Comparator.<Integer, Boolean>comparing(i -> tokens[i] > 0)
                      .thenComparingDouble(i -> (tokens[i] + size / 2.0) / shares[i]))
              .orElseThrow();
      tokens[fold] += size;
      folds.get(fold).addAll(group);
    }
    return folds;
  }

  /** The same groups, with another segment in the place of each. */
  Speakers replacing(UnaryOperator<Example> change) {
    return new Speakers(
        groups.stream().map(group -> group.stream().map(change).toList()).toList(), basis);
  }

  List<Example> samples() {
    return groups.stream().flatMap(List::stream).toList();
  }

  /** Gives all samples of a group the name of its first, which trainers and tests then go by. */
  private static Speakers labelled(List<List<Example>> groups, String basis) {
    return new Speakers(
        groups.stream()
            .map(
                group ->
                    group.stream()
                        .map(sample -> sample.inGroup(group.get(0).transcribed().id()))
                        .toList())
            .toList(),
        basis);
  }

  /** Samples with one key go to the run in which the first of them lies. */
  private static List<List<Example>> runs(
      List<Example> samples, Function<Example, String> key, int count) {
    Map<String, Long> runs = new HashMap<>();
    for (int i = 0; i < samples.size(); i++) {
      runs.putIfAbsent(key.apply(samples.get(i)), (long) i * count / samples.size());
    }
    return group(samples, sample -> String.valueOf(runs.get(key.apply(sample))));
  }

  private static List<List<Example>> group(List<Example> samples, Function<Example, String> key) {
    return List.copyOf(
        samples.stream()
            .collect(Collectors.groupingBy(key, LinkedHashMap::new, Collectors.toList()))
            .values());
  }

  private static String recordingOf(Example sample) {
    return unperturbed(sample.group());
  }

  private static String unperturbed(String id) {
    return PERTURBATION.matcher(id).replaceFirst("");
  }

  private static String prefix(String id, int fields) {
    return SEPARATOR
        .matcher(id)
        .results()
        .skip(fields - 1)
        .findFirst()
        .map(separator -> id.substring(0, separator.start()))
        .orElse(id);
  }
}
