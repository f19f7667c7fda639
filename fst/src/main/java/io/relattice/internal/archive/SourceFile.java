package io.relattice.internal.archive;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.relattice.internal.compression.Compression;
import io.relattice.internal.format.FileFormat;
import io.relattice.internal.format.ReadOptions;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.StoredText;
import io.relattice.internal.log.Failures;
import io.relattice.internal.recording.WordEdit;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * An input that can be read again, to write it back with other words.
 *
 * @param name in messages
 * @param relativeName under which it goes into a folder: its own, below the folder that it was
 *     found in
 * @param isInFolder whether it was found in a folder, which tells formats in another way
 */
public record SourceFile(
    String name,
    String relativeName,
    boolean isInFolder,
    ReadOptions options,
    Supplier<InputStream> bytes) {
  /** The name of its format; empty if that cannot be written back. */
  public Optional<String> editableFormat() {
    try (ByteInput input = open()) {
      FileFormat format = FileFormats.formatOf(input, optionsFor(input));
      return format.editor().map(unused -> format.name());
    }
  }

  public boolean startsWith(String text) {
    try (ByteInput input = open()) {
      return input.headText(1 << 10).stripLeading().startsWith(text);
    }
  }

  /**
   * Its content, no longer compressed, after the edits to each of its recordings. Without any, no
   * byte differs.
   */
  public byte[] edited(List<List<WordEdit>> edits) {
    byte[] content = uncompressed();
    if (edits.stream().allMatch(List::isEmpty)) {
      return content;
    }
    StoredText stored = StoredText.of(content, options.encoding());
    String text;
    try (ByteInput input = open()) {
      ReadOptions own = optionsFor(input);
      text =
          FileFormats.formatOf(input, own)
              .editor()
              .orElseThrow()
              .edit(name, stored.text(), own.with(UTF_8), edits);
    }
    return stored
        .store(text)
        .orElseGet(
            () -> {
              options
                  .log()
                  .warn(
                      name
                          + " is written in UTF-8, as "
                          + stored.encoding()
                          + " lacks a letter of the new words");
              return text.getBytes(UTF_8);
            });
  }

  private ByteInput open() {
    return ByteInput.of(name, bytes.get(), options.encoding());
  }

  private ReadOptions optionsFor(ByteInput input) {
    return isInFolder ? FolderFileReader.optionsFor(input, options) : options;
  }

  private byte[] uncompressed() {
    try (InputStream stored = bytes.get()) {
      byte[] content = stored.readAllBytes();
      Optional<Compression> compression =
          Compression.of(Arrays.copyOf(content, Math.min(content.length, Compression.MAGIC_BYTES)));
      if (compression.isEmpty()) {
        return content;
      }
      try (InputStream decoded = compression.get().decode(new ByteArrayInputStream(content))) {
        return decoded.readAllBytes();
      }
    } catch (IOException e) {
      throw Failures.reading(name, e);
    }
  }
}
