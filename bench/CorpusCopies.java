import io.relattice.internal.archive.RecordingInput;
import io.relattice.internal.files.OutputFile;
import io.relattice.internal.format.OutputLabels;
import io.relattice.internal.format.ReadOptions;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.kaldi.KaldiBinaryWriter;
import io.relattice.internal.parallel.Parallel;
import io.relattice.internal.recording.Recording;
import io.relattice.internal.references.Transcripts;
import io.relattice.internal.transform.MapWords;
import io.relattice.internal.utterance.Utterance;
import io.relattice.lattice.Vocabulary;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Makes a large corpus from a small one. Each copy after the first has ids and words of its own, so
 * the vocabulary and the features grow as fast as the data. Copy N is {@code lat.N.gz} and {@code
 * text.N}; {@code words.N} holds the symbols that it adds.
 *
 * <pre>
 * java -cp plugin/target/relattice.jar bench/CorpusCopies.java WORDS LATTICES TEXT COPIES OUT
 * </pre>
 */
final class CorpusCopies {
  public static void main(String[] arguments) {
    if (arguments.length != 5) {
      System.err.println("usage: CorpusCopies WORDS LATTICES TEXT COPIES OUT");
      System.exit(2);
    }
    Vocabulary original = Vocabulary.read(Path.of(arguments[0]));
    Transcripts text;
    try (ByteInput input = ByteInput.open(Path.of(arguments[2]))) {
      text = Transcripts.read(input, new Vocabulary(), false);
    }
    Path out = Path.of(arguments[4]);
    Parallel.forEach(
        Integer.parseInt(arguments[3]),
        Runtime.getRuntime().availableProcessors(),
        index -> {
          Copy copy = new Copy(original, index);
          OutputFile.write(out.resolve("words." + (index + 1)), copy::writeWords);
          OutputFile.write(out.resolve("text." + (index + 1)), file -> copy.writeText(text, file));
          OutputFile.write(
              out.resolve("lat." + (index + 1) + ".gz"),
              file -> copy.writeLattices(arguments[1], file));
        });
  }

  private record Copy(Vocabulary original, int index) {
    /** Sentence marks are no words, and the readers drop them. */
    String rename(String word) {
      return index == 0 || ReadOptions.DEFAULT_FILLERS.contains(word) ? word : word + "~" + index;
    }

    int label(int wordId) {
      return original.labelOf(wordId) + index * (original.labelOf(original.size() - 1) + 1);
    }

    void writeWords(ByteOutput output) {
      for (int wordId = index == 0 ? 0 : 1; wordId < original.size(); wordId++) {
        String word = rename(original.word(wordId));
        if (index == 0 || original.idOf(word) == Vocabulary.ABSENT) {
          output.println(word + " " + label(wordId));
        }
      }
    }

    void writeText(Transcripts text, ByteOutput output) {
      text.byUtterance()
          .forEach(
              (id, wordIds) -> {
                output.print(rename(id));
                text.words().words(wordIds).forEach(word -> output.print(" " + rename(word)));
                output.println("");
              });
    }

    void writeLattices(String lattices, ByteOutput output) {
      Map<Integer, String> symbols = new HashMap<>();
      Map<String, List<String>> renamed = new HashMap<>();
      for (int wordId = 1; wordId < original.size(); wordId++) {
        String word = original.word(wordId);
        symbols.put(original.labelOf(wordId), word);
        symbols.put(label(wordId), rename(word));
        renamed.put(word, List.of(rename(word)));
      }
      Vocabulary words = Vocabulary.of(symbols);
      MapWords mapping = new MapWords(renamed, words);
      OutputLabels labels = new OutputLabels(words);
      try (RecordingInput input =
          new RecordingInput(
              List.of(lattices), ReadOptions.of(words), InputStream.nullInputStream())) {
        for (Recording next = input.next(); next != null; next = input.next()) {
          Utterance copy = new Utterance(rename(next.id()), mapping.apply(next.utterance().lattice()));
          KaldiBinaryWriter.write(copy, false, labels, output);
        }
      }
    }
  }
}
