package io.relattice.internal.corrections;

import static io.relattice.internal.corrections.CorrectionSyntax.ACOUSTIC_SCALE;
import static io.relattice.internal.corrections.CorrectionSyntax.ALPHA0;
import static io.relattice.internal.corrections.CorrectionSyntax.ARROW;
import static io.relattice.internal.corrections.CorrectionSyntax.COMMENT;
import static io.relattice.internal.corrections.CorrectionSyntax.COST_PER_NAT;
import static io.relattice.internal.corrections.CorrectionSyntax.NORMALIZATIONS;
import static io.relattice.internal.corrections.CorrectionSyntax.REWRITE_BEAM;
import static io.relattice.internal.corrections.CorrectionSyntax.TOKEN_WEIGHT;

import io.relattice.error.RelatticeException;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.Limits;
import io.relattice.internal.io.LineReader;
import io.relattice.internal.log.Failures;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.rules.PathFeature;
import io.relattice.internal.rules.Rewrites;
import io.relattice.internal.rules.Rule;
import io.relattice.internal.rules.RuleSet;
import io.relattice.internal.rules.ScoreScale;
import io.relattice.internal.words.ModelWords;
import io.relattice.internal.words.Normalization;
import io.relattice.internal.words.Spaces;
import io.relattice.lattice.Vocabulary;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.doubles.DoubleArrays;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.StringTokenizer;
import java.util.stream.IntStream;

/**
 * Reads corrections as text: on each line an n-gram, a rule, a setting or a comment. A weight comes
 * first so that any word can follow, {@code #} and numbers included.
 *
 * <pre>
 * # All settings are optional.
 * alpha0 2
 * -3.5 new york
 * saint petersburg
 * -1 cold play => coldplay
 * 2.1 the dress => address # 14.5 of 31
 * </pre>
 */
public final class CorrectionText {
  // Sums and quotients of such numbers stay within a float.
  private static final double LARGEST = 1e15;
  private static final String EXAMPLE = "a weight and then words, as in \"-2.5 new york\"";

  private final Vocabulary words = ModelWords.create();
  private final NgramFeatures features = new NgramFeatures();
  private final Map<String, Double> settings = new HashMap<>();
  private double[] weights = new double[1];
  private final Vocabulary ruleWords = ModelWords.create();
  private final List<Rule> rules = new ArrayList<>();
  // NaN for none.
  private final DoubleArrayList ruleWeights = new DoubleArrayList();
  private final List<Float> bestCosts = new ArrayList<>();
  private final IntArrayList bareNgrams = new IntArrayList();
  private final List<BaseModel> baseModels = new ArrayList<>();
  private final List<String> writtenForms = new ArrayList<>();
  private final Set<String> normalizations = new HashSet<>();
  private final Set<String> ignored = new HashSet<>();
  private final Map<String, List<String>> spellings = new HashMap<>();

  private CorrectionText() {}

  /** See {@link CorrectionSyntax#matches}. */
  public static boolean matches(String head) {
    return CorrectionSyntax.matches(head);
  }

  /** Reads and compiles a list. The weights of an n-gram that is listed twice add up. */
  public static CorrectionModel read(ByteInput input) {
    CorrectionText text = new CorrectionText();
    LineReader line = new LineReader(input);
    while (line.nextNonBlank()) {
      if (CorrectionSyntax.NUMBERS.contains(line.field(0))) {
        text.readSetting(line);
      } else if (!line.field(0).startsWith(COMMENT) && !text.readListSetting(line)) {
        text.readCorrection(line);
      }
    }
    return text.compile();
  }

  static CorrectionModel of(
      Map<String, Double> weightsByPhrase, Map<String, String> targetsBySource) {
    CorrectionText text = new CorrectionText();
    targetsBySource.forEach(text::addRule);
    weightsByPhrase.forEach(text::addPhrase);
    return text.compile();
  }

  private void readSetting(LineReader line) {
    String name = line.field(0);
    if (line.fieldCount() != 2) {
      throw line.error("expected one number after " + name);
    }
    double value = number(line, 1, "a number");
    if ((name.equals(ALPHA0) || name.equals(COST_PER_NAT)) && value < 1 / LARGEST) {
      throw line.expected("a number above 0", 1);
    } else if ((name.equals(ACOUSTIC_SCALE) || name.equals(REWRITE_BEAM)) && value < 0) {
      throw line.expected("a number from 0", 1);
    } else if (settings.put(name, value) != null) {
      throw line.error(name + " is set twice; to apply two lists, give --model for each");
    }
  }

  /** False if the line is of another kind. */
  private boolean readListSetting(LineReader line) {
    switch (line.field(0)) {
      case CorrectionSyntax.ON_TOP_OF -> {
        requireFields(line, 4, "a weight, a cost and a file name");
        baseModels.add(
            new BaseModel(
                String.join(" ", line.fields(3)),
                number(line, 1, "a weight"),
                number(line, 2, "a cost")));
      }
      case CorrectionSyntax.BEST_COSTS ->
          IntStream.range(1, line.fieldCount())
              .forEach(field -> bestCosts.add((float) line.number(field, "a cost")));
      case CorrectionSyntax.NORMALIZE -> {
        if (!NORMALIZATIONS.containsAll(line.fields(1))) {
          throw line.error("expected some of " + String.join(", ", NORMALIZATIONS));
        }
        normalizations.addAll(line.fields(1));
      }
      case CorrectionSyntax.IGNORE -> ignored.addAll(line.fields(1));
      case CorrectionSyntax.WRITTEN -> writtenForms.addAll(line.fields(1));
      case CorrectionSyntax.RESPELL -> {
        requireFields(line, 2, "a word and its replacement");
        spellings.put(line.field(1), line.fields(2));
      }
      default -> {
        return false;
      }
    }
    return true;
  }

  private void readCorrection(LineReader line) {
    List<String> fields = CorrectionSyntax.withArrowsApart(line.fields(0));
    int arrow = fields.indexOf(ARROW);
    boolean bare =
        (Double.isNaN(CorrectionSyntax.parse(fields.get(0)))
                && !CorrectionSyntax.isNumberLike(fields.get(0)))
            || (!settings.containsKey(ALPHA0)
                && CorrectionSyntax.startsWithNumberAsWord(fields, arrow));
    if (bare && arrow < 0 && CorrectionSyntax.hasWeightLast(line.line())) {
      throw line.expected(EXAMPLE, 0);
    }
    double weight = bare ? Double.NaN : number(line, 0, EXAMPLE);
    int first = bare ? 0 : 1;
    if (arrow >= 0) {
      readRule(line, fields, first, arrow);
      ruleWeights.add(weight);
      return;
    }
    int[] tokens = tokens(line, fields.subList(first, fields.size()), words, false);
    if (tokens.length == 0) {
      throw line.error("expected words after the weight");
    }
    int ngram = features.add(tokens, 0, tokens.length);
    weights = DoubleArrays.grow(weights, features.size());
    if (bare) {
      bareNgrams.add(ngram);
    } else {
      weights[ngram] += weight;
    }
  }

  private void readRule(LineReader line, List<String> fields, int first, int arrow) {
    int comment = fields.subList(arrow, fields.size()).indexOf(COMMENT);
    int end = comment < 0 ? fields.size() : arrow + comment;
    int[] source = tokens(line, fields.subList(Math.min(first, arrow), arrow), ruleWords, true);
    if (source.length == 0) {
      throw line.error(
          "expected the words to replace before "
              + ARROW
              + "; to insert a word, repeat a neighbour on both sides");
    }
    int[] target = tokens(line, fields.subList(arrow + 1, end), ruleWords, true);
    boolean starts = source[0] == ModelWords.SENTENCE_START;
    boolean ends = source[source.length - 1] == ModelWords.SENTENCE_END;
    int[] marked = Rule.withMarks(Rule.withoutMarks(target), starts, ends);
    if (!Arrays.equals(source, Rule.withMarks(Rule.withoutMarks(source), starts, ends))
        || Collections.indexOfSubList(IntList.of(marked), IntList.of(target)) < 0) {
      throw line.error(
          "expected <s> only at the start and </s> only at the end, and after "
              + ARROW
              + " only if also before it");
    }
    double count = Double.NaN;
    double sourceCount = Double.NaN;
    if (fields.size() == end + 4 && fields.get(end + 2).equals("of")) {
      count = Decimals.parse(fields.get(end + 1));
      sourceCount = Decimals.parse(fields.get(end + 3));
    }
    rules.add(
        count > 1 / LARGEST && sourceCount > 1 / LARGEST && count + sourceCount < LARGEST
            ? new Rule(source, marked, (float) count, (float) sourceCount)
            : new Rule(source, marked, 0, 0));
  }

  private static int[] tokens(
      LineReader line, List<String> fields, Vocabulary words, boolean inRule) {
    if (fields.size() > Limits.NGRAM_ORDER) {
      throw line.error("expected at most " + Limits.NGRAM_ORDER + " words, found " + fields.size());
    }
    int[] tokens = new int[fields.size()];
    for (int i = 0; i < tokens.length; i++) {
      String word = CorrectionSyntax.unescape(fields.get(i), inRule);
      if (word.equals(fields.get(i)) && CorrectionSyntax.isArrowLike(word)) {
        throw line.error(
            "expected a word, or " + ARROW + " as the only arrow, found " + Failures.quote(word));
      }
      tokens[i] = words.add(word);
      if (tokens[i] == Vocabulary.EPSILON) {
        throw line.error("expected a word, found " + Failures.quote(word));
      }
    }
    return tokens;
  }

  private void addRule(String source, String target) {
    int[] from = ruleTokens(source);
    if (from.length == 0) {
      throw badPhrase(source, "the words to replace");
    }
    rules.add(new Rule(from, ruleTokens(target), 0, 0));
    ruleWeights.add(Double.NaN);
  }

  private int[] ruleTokens(String phrase) {
    int[] tokens = Spaces.split(phrase, word -> false).stream().mapToInt(ruleWords::add).toArray();
    if (tokens.length > Limits.NGRAM_ORDER || Rule.withoutMarks(tokens).length < tokens.length) {
      throw badPhrase(phrase, "at most " + Limits.NGRAM_ORDER + " words, and no sentence mark");
    }
    return tokens;
  }

  private void addPhrase(String phrase, double weight) {
    StringTokenizer phraseWords = new StringTokenizer(phrase);
    int count = phraseWords.countTokens();
    if (count == 0 || count > Limits.NGRAM_ORDER) {
      throw badPhrase(phrase, "1 to " + Limits.NGRAM_ORDER + " words, found " + count);
    } else if (!(Math.abs(weight) <= LARGEST)) {
      throw badPhrase(phrase, "a weight between -1e15 and 1e15, found " + weight);
    }
    int ngram = NgramFeatures.EMPTY;
    while (phraseWords.hasMoreTokens()) {
      int token = words.add(phraseWords.nextToken());
      if (token == Vocabulary.EPSILON) {
        throw badPhrase(phrase, "words, found <eps>");
      }
      ngram = features.add(ngram, token);
    }
    weights = DoubleArrays.grow(weights, features.size());
    weights[ngram] += weight;
  }

  private static RelatticeException badPhrase(String phrase, String expected) {
    return new RelatticeException(
        "the phrase " + Failures.quote(phrase) + ": expected " + expected);
  }

  private CorrectionModel compile() {
    double alpha0 = settings.getOrDefault(ALPHA0, 1.0);
    weights[NgramFeatures.EMPTY] = settings.getOrDefault(TOKEN_WEIGHT, 0.0);
    bareNgrams.forEach((int ngram) -> weights[ngram] += alpha0 * CorrectionModel.DEFAULT_BOOST);
    Double scale = settings.get(ACOUSTIC_SCALE);
    Normalization normalization =
        new Normalization(
            normalizations.contains(NORMALIZATIONS.get(0)),
            normalizations.contains(NORMALIZATIONS.get(1)),
            normalizations.contains(NORMALIZATIONS.get(2)),
            ignored,
            spellings);
    return CorrectionModel.of(
            new NgramWeights(features, weights, alpha0),
            words::word,
            scale == null ? OptionalDouble.empty() : OptionalDouble.of(scale))
        .with(rewrites(alpha0), new Provenance(baseModels, normalization, writtenForms));
  }

  private Optional<Rewrites> rewrites(double alpha0) {
    double[] all = new double[PathFeature.COUNT + rules.size()];
    for (PathFeature feature : PathFeature.values()) {
      all[feature.index()] = settings.getOrDefault(feature.settingName(), 0.0);
    }
    if (rules.isEmpty() && Arrays.stream(all).allMatch(weight -> weight == 0)) {
      return Optional.empty();
    }
    for (int rule = 0; rule < rules.size(); rule++) {
      double weight = ruleWeights.getDouble(rule);
      all[PathFeature.COUNT + rule] =
          Double.isNaN(weight) ? alpha0 * CorrectionModel.DEFAULT_BOOST : weight;
    }
    return Optional.of(
        new Rewrites(
            new RuleSet(ruleWords, rules),
            all,
            alpha0,
            new ScoreScale(settings.getOrDefault(COST_PER_NAT, 1.0), bestCosts),
            settings.getOrDefault(REWRITE_BEAM, Rewrites.DEFAULT_BEAM)));
  }

  private static void requireFields(LineReader line, int least, String what) {
    if (line.fieldCount() < least) {
      throw line.error("expected " + what + " after " + line.field(0));
    }
  }

  private static double number(LineReader line, int field, String what) {
    double value = CorrectionSyntax.parse(line.field(field));
    if (Double.isNaN(value)) {
      throw line.expected(what, field);
    } else if (Math.abs(value) > LARGEST) {
      throw line.expected("a number between -1e15 and 1e15", field);
    }
    return value;
  }
}
