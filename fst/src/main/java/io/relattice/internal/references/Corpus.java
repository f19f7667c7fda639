package io.relattice.internal.references;

import io.relattice.internal.archive.TranscriptSource;
import io.relattice.internal.format.Purpose;
import io.relattice.internal.format.ReadOptions;
import io.relattice.internal.format.RecordingReader;
import io.relattice.internal.format.TranscriptFormat;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.recording.Recording;
import io.relattice.internal.segments.Segmenter;
import io.relattice.internal.words.Normalization;
import io.relattice.internal.words.Sentences;
import io.relattice.internal.words.WordMapping;
import io.relattice.lattice.Vocabulary;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;

/**
 * Language model text from a file or folder of any format, of which only the words are taken. Blank
 * lines are skipped, and {@code <s>} and {@code </s>} around a sentence are dropped; inside a line
 * they separate sentences.
 */
public record Corpus(TranscriptSource source, TranscriptOptions options) implements Sentences {
  private static final int RECORDINGS_PER_REPORT = 1 << 12;

  /** The text as it is spelled. It says nothing, and can be read once. */
  public static Corpus of(ByteInput input) {
    return new Corpus(TranscriptSource.of(input), TranscriptOptions.of(new Vocabulary()));
  }

  @Override
  public String name() {
    return source.name();
  }

  @Override
  public void forEach(ToIntFunction<String> wordIds, Consumer<int[]> action) {
    ReadOptions reading = options.forReading(Purpose.TEXT);
    Splitter sentences = new Splitter(reading.words(), wordIds, options.normalization(), action);
    try (RecordingReader reader = source.opener().apply(reading)) {
      long count = 0;
      for (Recording recording; (recording = reader.next()) != null; count++) {
        TranscriptFormat format = reader.format();
        if (count == 0
            && format != TranscriptFormat.PLAIN
            && format != TranscriptFormat.SUBTITLES) {
          options
              .log()
              .note(
                  name()
                      + ": read as "
                      + format
                      + ", and dropped the utterance ids; --no-ids takes every line as words");
        }
        if (format == TranscriptFormat.STM) {
          recording.segments().forEach(segment -> sentences.add(segment.firstWordIds()));
        } else if (format == TranscriptFormat.SUBTITLES) {
          Segmenter.ANYWHERE
              .cut(recording)
              .forEach(segment -> sentences.add(BestWords.of(segment.utterance())));
        } else {
          sentences.add(BestWords.of(recording));
        }
        if (count % RECORDINGS_PER_REPORT == 0) {
          options.log().progress("reading text", reader.shareRead());
        }
      }
    }
  }

  /** Each distinct token gets a code: its word's id, a mark, or the place of its several words. */
  private static final class Splitter {
    private static final int START = Integer.MIN_VALUE + 1;
    private static final int END = START + 1;
    private static final int FIRST_GROUP = END + 1;
    private static final int LOWEST_WORD_ID = Integer.MIN_VALUE / 2;

    private final ToIntFunction<String> wordIds;
    private final Normalization normalization;
    private final Consumer<int[]> action;
    private final List<int[]> groups = new ArrayList<>();
    private final WordMapping codes;
    private final IntArrayList sentence = new IntArrayList();

    Splitter(
        Vocabulary spelled,
        ToIntFunction<String> wordIds,
        Normalization normalization,
        Consumer<int[]> action) {
      this.wordIds = wordIds;
      this.normalization = normalization;
      this.action = action;
      codes = new WordMapping(spelled, this::code);
    }

    void add(int[] spelled) {
      for (int wordId : spelled) {
        accept(codes.applyAsInt(wordId));
      }
      accept(START);
    }

    private void accept(int code) {
      if (code >= LOWEST_WORD_ID) {
        sentence.add(code);
      } else if (code >= FIRST_GROUP) {
        for (int member : groups.get(code - FIRST_GROUP)) {
          accept(member);
        }
      } else if (code == END || !sentence.isEmpty()) {
        action.accept(sentence.toIntArray());
        sentence.clear();
      }
    }

    private int code(String word) {
      if (word.equals("<s>") || word.equals("<S>")) {
        return START;
      } else if (word.equals("</s>") || word.equals("</S>")) {
        return END;
      }
      int[] ids =
          word.equals("<eps>")
              ? new int[0]
              : normalization.words(word).stream().mapToInt(wordIds).toArray();
      if (ids.length == 1) {
        return ids[0];
      }
      groups.add(ids);
      return FIRST_GROUP + groups.size() - 1;
    }
  }
}
