package io.relattice.internal.rescore;

import io.relattice.error.RelatticeException;
import io.relattice.internal.log.Failures;
import io.relattice.internal.log.Log;
import io.relattice.internal.log.Tally;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.words.Folding;
import io.relattice.internal.words.Normalization;
import io.relattice.internal.words.WordMapping;
import io.relattice.lattice.Lattice;
import io.relattice.lattice.Vocabulary;
import io.relattice.model.SentenceModel;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.text.Normalizer;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** Watches how well a model's words fit the lattices', and names the cause if they do not. */
final class VocabularyCheck {
  private static final double HIGH_UNKNOWN_SHARE = 0.2;
  private static final Normalization UNPUNCTUATED = Normalization.NONE.withStripPunctuation(true);

  private final BoundModel model;
  private final Vocabulary words;
  private final Tally unknown = new Tally();
  private final WordOrderCheck order;
  private long wordArcs;
  private long arcsWithCaseTwin;
  private String difference = "";
  private final WordMapping hasCaseTwin;

  VocabularyCheck(BoundModel model, Vocabulary words, WordOrderCheck order) {
    this.order = order;
    this.model = model;
    this.words = words;
    hasCaseTwin = new WordMapping(words, word -> twin(word).isPresent() ? 1 : 0);
  }

  /** The word of each arc that the model lacks. Thread-safe. */
  int[] unknownWordIds(Lattice lattice) {
    IntArrayList found = new IntArrayList(0);
    for (int arc = 0; arc < lattice.arcCount(); arc++) {
      int wordId = lattice.wordId(arc);
      if (model.modelId(wordId) == SentenceModel.UNKNOWN_WORD && wordId != Vocabulary.EPSILON) {
        found.add(wordId);
      }
    }
    return found.toIntArray();
  }

  /** Adds an utterance, in input order. */
  void add(int[] unknownWordIds, int wordArcCount, int[] firstPassWordIds) {
    wordArcs += wordArcCount;
    for (int wordId : unknownWordIds) {
      String word = words.word(wordId);
      unknown.add(word);
      if (hasCaseTwin.applyAsInt(wordId) == 1 && arcsWithCaseTwin++ == 0) {
        String twin = twin(word).orElseThrow();
        difference =
            Folding.fold(word).equals(Folding.fold(twin))
                ? Folding.difference(word, twin)
                : "punctuation (" + Failures.quote(word) + ")";
      }
    }
    if (firstPassWordIds.length > 1 && !order.isFull()) {
      order.add(model.translate(firstPassWordIds));
    }
  }

  String modelName() {
    return model.weighted().name();
  }

  /** How many arcs have a word that a language model lacks. */
  long unknownArcs() {
    return model.weighted().model().isLanguageModel() ? unknown.count() : 0;
  }

  void report(Log log) {
    String name = model.weighted().name();
    boolean languageModel = model.weighted().model().isLanguageModel();
    double share = wordArcs == 0 ? 0 : (double) unknown.count() / wordArcs;
    if (share == 1 && !words.hasSymbolTable() && words.labelOf(1) != Vocabulary.ABSENT) {
      throw new RelatticeException(
          "the lattices and "
              + name
              + " share no word, as only one side holds word ids; give the symbol table with"
              + " --words words.txt");
    }
    if (languageModel) {
      unknown.warn(
          log,
          "arc",
          "(" + Decimals.fixed(100 * share, 2) + "%) with a word " + model.weighted().lacking());
    }
    if (arcsWithCaseTwin > 0
        && (languageModel
            ? 2 * arcsWithCaseTwin > unknown.count() || arcsWithCaseTwin > 0.1 * wordArcs
            : share > 0.9)) {
      log.warn(
          "the words of the lattices and of "
              + name
              + " differ in "
              + difference
              + "; with --fold and --strip-punctuation, models see normalized words and the output"
              + " keeps its spelling");
    } else if (languageModel && share > HIGH_UNKNOWN_SHARE) {
      log.warn(
          "the unknown-word rate of "
              + name
              + " is high: is words.txt from another system, or the model for another language?"
              + " Declare silence and noise words with --transparent");
    } else if (languageModel
        && model.weighted().isIncremental()
        && words.hasSymbolTable()
        && order.looksScrambled()) {
      log.warn(
          "to "
              + name
              + " the first-pass transcripts read no better than backwards: is words.txt from"
              + " another system?");
    } else if (share == 1 && RewriteStage.rewritesOf(model.weighted()).isEmpty()) {
      log.warn(name + " has none of the lattices' words");
    }
  }

  private Optional<String> twin(String word) {
    return Stream.of(word, String.join(" ", UNPUNCTUATED.words(word)))
        .flatMap(
            bare -> Stream.of(bare, bare.toLowerCase(Locale.ROOT), bare.toUpperCase(Locale.ROOT)))
        .flatMap(
            cased ->
                Stream.of(Normalizer.Form.NFC, Normalizer.Form.NFD)
                    .map(form -> Normalizer.normalize(cased, form)))
        .filter(other -> model.weighted().model().wordId(other) >= 0)
        .findFirst();
  }
}
