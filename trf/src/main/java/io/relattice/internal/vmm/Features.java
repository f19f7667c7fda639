package io.relattice.internal.vmm;

import io.relattice.internal.features.Template;
import io.relattice.internal.log.Log;
import io.relattice.internal.log.Progress;
import io.relattice.internal.modelfile.ModelFile;
import io.relattice.internal.modelfile.ModelFileWriter;
import io.relattice.internal.parallel.Parallel;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The counted features of all templates. A context has at most one active feature in each
 * <em>slot</em>: a template has one slot, and a bag one for each distance.
 */
final class Features {
  /** Each template that is being counted holds several copies of the text. */
  private static final int MOST_THREADS = 4;

  /** A place for one active feature. */
  record Slot(int tableIndex, CountTable table, Extractor extractor, int shift) {
    /** The active feature, or {@link CountTable#ABSENT}. */
    int find(int[] text, int position) {
      return extractor.isRepeat(text, position, shift)
          ? CountTable.ABSENT
          : table.find(extractor.key(text, position - shift));
    }

    /** How often the feature was followed by the word, or by its class if that is the target. */
    int count(int feature, int wordId) {
      return table.count(feature, extractor.target(wordId));
    }
  }

  final Lexicon lexicon;
  final List<CountTable> tables;
  final Slot[] slots;

  private Features(List<Template> templates, Lexicon lexicon, List<CountTable> tables) {
    this.lexicon = lexicon;
    this.tables = tables;
    List<Slot> all = new ArrayList<>();
    for (int index = 0; index < templates.size(); index++) {
      Template template = templates.get(index);
      for (int shift = 0; shift < template.placements(); shift++) {
        all.add(new Slot(index, tables.get(index), new Extractor(template, lexicon), shift));
      }
    }
    slots = all.toArray(new Slot[0]);
  }

  /** Counts a {@link PaddedText}. */
  static Features count(int[] text, Lexicon lexicon, VmmSettings settings, int threads, Log log) {
    List<Template> templates = settings.templates();
    Progress progress = new Progress(log, "counting features", templates.size());
    CountTable[] tables = new CountTable[templates.size()];
    boolean plainCounts = settings.strengths() == VmmSettings.Sharing.PER_FEATURE;
    Parallel.forEach(
        tables.length,
        Math.min(threads, MOST_THREADS),
        index -> {
          Template template = templates.get(index);
          tables[index] =
              new FeatureCounter(text, template, lexicon)
                  .count(
                      settings.minCount(),
                      plainCounts
                          ? 0
                          : FeatureCounter.continuationDistance(template, settings.order()));
          progress.advance(1);
        });
    return new Features(templates, lexicon, List.of(tables));
  }

  long featureCount() {
    return tables.stream().mapToLong(CountTable::featureCount).sum();
  }

  void write(ModelFileWriter file) {
    file.section("lexicon", lexicon::write);
    for (int index = 0; index < tables.size(); index++) {
      tables.get(index).write(file, "table" + index);
    }
  }

  static Features read(ModelFile file, int vocabularySize, VmmSettings settings) {
    List<Template> templates = settings.templates();
    return new Features(
        templates,
        Lexicon.read(file.read("lexicon"), vocabularySize, settings.classFactors()),
        IntStream.range(0, templates.size())
            .mapToObj(index -> CountTable.read(file, "table" + index))
            .toList());
  }
}
