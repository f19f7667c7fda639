package io.relattice.internal.models;

import io.relattice.error.RelatticeException;
import io.relattice.internal.binding.ForeignReader;
import io.relattice.internal.corrections.CorrectionModel;
import io.relattice.internal.corrections.CorrectionText;
import io.relattice.internal.kenlm.KenlmModel;
import io.relattice.internal.lm.ArpaReader;
import io.relattice.internal.lm.BackoffModel;
import io.relattice.internal.lm.CarpaReader;
import io.relattice.internal.lm.EpsilonBackoff;
import io.relattice.internal.lm.FstModelReader;
import io.relattice.internal.lm.MixtureModel;
import io.relattice.internal.log.Tally;
import io.relattice.internal.modelfile.ModelFile;
import io.relattice.internal.openfst.FlatFst;
import io.relattice.internal.trf.TrfModel;
import io.relattice.internal.vmm.VariableMixtureModel;
import io.relattice.internal.words.ModelWords;
import io.relattice.internal.wsme.UniformPriorModel;
import io.relattice.internal.wsme.WholeSentenceModel;
import io.relattice.lattice.Vocabulary;
import io.relattice.model.SentenceModel;
import io.relattice.spi.ModelProvider;
import io.relattice.spi.ModelSource;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The kinds of model that Relattice reads itself, in the order in which they are tried. */
final class ModelKinds {
  /** It is asked as any plugin's provider is, but reads through our own input layer. */
  private record BuiltIn(
      String kind, Predicate<OpenModelFile> matches, Function<OpenModelFile, SentenceModel> reader)
      implements ModelProvider {
    @Override
    public boolean recognizes(ModelSource source) {
      return matches.test((OpenModelFile) source);
    }

    @Override
    public SentenceModel load(ModelSource source) {
      return reader.apply((OpenModelFile) source);
    }
  }

  // An id alone on its line starts a text archive, and would pass for a phrase to boost.
  private static final Pattern ARCHIVE_ENTRY = Pattern.compile("\\S++\\h*+\\R(\\h*+\\R|\\d++\\s)");

  static final List<ModelProvider> ALL =
      List.of(
          new BuiltIn("kenlm", file -> KenlmModel.matches(file.headBytes()), ModelKinds::readKenlm),
          backoff(
              "arpa",
              file -> !ModelFile.matches(file.headBytes()) && ArpaReader.matches(file.head()),
              file ->
                  file.read(
                      input ->
                          ArpaReader.read(input, file.options().threads(), file.options().log()))),
          backoff(
              "G.fst",
              file ->
                  FstModelReader.matches(file.headBytes())
                      && (!file.mayBeLattices() || isNgramModel(file)),
              file -> readFst(file, file.latticeWords())),
          backoff(
              "G.carpa",
              file -> CarpaReader.matches(file.headBytes()),
              file -> file.read(input -> CarpaReader.read(input, file.latticeWords()))),
          backoff(
              BackoffModel.KIND,
              file -> file.isCompiled(BackoffModel.KIND),
              file -> BackoffModel.read(file.map(), "")),
          compiled(MixtureModel.KIND, ModelKinds::readMixture),
          compiled(VariableMixtureModel.KIND, file -> VariableMixtureModel.read(file.map())),
          compiled(TrfModel.KIND, ModelKinds::readTrf),
          compiled(
              WholeSentenceModel.KIND,
              file -> WholeSentenceModel.read(file.map(), file.options().unknownCost())),
          compiled(UniformPriorModel.KIND, file -> new UniformPriorModel(readTrf(file))),
          compiled(CorrectionModel.KIND, file -> CorrectionModel.read(file.map())),
          new BuiltIn(
              CorrectionModel.KIND,
              file ->
                  CorrectionText.matches(file.head())
                      && !(file.mayBeLattices() && ARCHIVE_ENTRY.matcher(file.head()).lookingAt()),
              ModelKinds::readList));

  private ModelKinds() {}

  private static BuiltIn compiled(String kind, Function<OpenModelFile, SentenceModel> reader) {
    return new BuiltIn(kind, file -> file.isCompiled(kind), reader);
  }

  /** All formats of back-off models obey the same options. */
  private static BuiltIn backoff(
      String kind, Predicate<OpenModelFile> matches, Function<OpenModelFile, BackoffModel> reader) {
    return new BuiltIn(
        kind,
        matches,
        file -> {
          boolean epsilon = file.options().backoff() == Backoff.EPSILON;
          BackoffModel model = reader.apply(file).withUnknownCost(file.options().unknownCost());
          noteWordIds(model.words(), file.name(), file.options());
          return epsilon ? new EpsilonBackoff(model) : model;
        });
  }

  private static BackoffModel readFst(OpenModelFile file, Vocabulary table) {
    return FstModelReader.of(file.name(), file.read(ForeignReader::readOnly), table);
  }

  private static SentenceModel readKenlm(OpenModelFile file) {
    KenlmModel model = file.read(input -> KenlmModel.open(input, file.options().unknownCost()));
    if (file.options().backoff() != Backoff.EPSILON) {
      return model;
    }
    try (model) {
      return new EpsilonBackoff(model.toBackoffModel(file.options().log()));
    }
  }

  private static TrfModel readTrf(OpenModelFile file) {
    return TrfModel.read(file.map(), file.options().unknownCost(), file.options().threads());
  }

  private static MixtureModel readMixture(OpenModelFile file) {
    if (file.options().backoff() == Backoff.EPSILON) {
      file.notice("is a mixture, which always backs off exactly");
    }
    return MixtureModel.read(file.map(), file.options().unknownCost());
  }

  private static CorrectionModel readList(OpenModelFile file) {
    CorrectionModel list = file.read(CorrectionText::read);
    warnOfStrangeWords(list, file.name(), file.options());
    return list;
  }

  /** Unlike a lattice, a language model has a cycle; and it is deterministic. */
  private static boolean isNgramModel(OpenModelFile file) {
    Vocabulary table =
        file.latticeWords().hasSymbolTable() ? file.latticeWords() : new Vocabulary();
    try {
      FlatFst fst = file.read(ForeignReader::readOnly);
      if (!FstModelReader.hasCycle(fst)) {
        return false;
      }
      FstModelReader.of(file.name(), fst, table);
      return true;
    } catch (RelatticeException notAModel) {
      return false;
    }
  }

  private static void noteWordIds(Vocabulary words, String name, LoadOptions options) {
    if (words.size() == ModelWords.FIRST_WORD
        || !IntStream.range(ModelWords.FIRST_WORD, words.size())
            .allMatch(wordId -> words.word(wordId).chars().allMatch(Character::isDigit))) {
      return;
    }
    Vocabulary table = options.latticeWords();
    if (!table.hasSymbolTable()) {
      options.log().note(name + ": holds word ids, which stay ids without --words");
    } else if (table.idOf(words.word(ModelWords.FIRST_WORD)) == Vocabulary.ABSENT) {
      options
          .log()
          .warn(
              name
                  + ": holds word ids, not words; leave out --words, or compile the model again"
                  + " with it");
    }
  }

  /** Lists are written by hand, and a misspelled word would just do nothing. */
  private static void warnOfStrangeWords(CorrectionModel list, String name, LoadOptions options) {
    Vocabulary table = options.latticeWords();
    Tally strange = new Tally();
    list.expectedWords()
        .filter(word -> table.hasSymbolTable() && table.idOf(word) == Vocabulary.ABSENT)
        .forEach(strange::add);
    strange.warn(
        options.log(), "word", "of " + name + " not in the symbol table, and so on no path");
  }
}
