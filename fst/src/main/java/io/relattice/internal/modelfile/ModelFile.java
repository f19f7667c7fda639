package io.relattice.internal.modelfile;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.relattice.error.RelatticeException;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.log.Failures;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.zip.CRC32C;

/**
 * A memory-mapped file of named sections. Numbers are little-endian; a string is an int32 length
 * and UTF-8.
 *
 * <pre>
 * header     magic (8 bytes), int32 format version, string kind
 * sections   one after the other, each starting at a multiple of 8
 * directory  int32 count, then per section: string name, int64 offset, int64 length;
 *            then an int32 CRC-32C for each MiB of the header and sections
 * trailer    int64 directory offset, int32 CRC-32C of the directory and that offset, magic
 * </pre>
 *
 * <p>Checksums are per block so that a huge model opens at once: a large file's blocks are verified
 * when they are first used. No byte is handed out unverified.
 */
public final class ModelFile implements AutoCloseable {
  /**
   * The newest version, which covers the container and the sections of every kind. A file carries
   * the oldest version that can hold it. Version 2 adds rewrites and normalization to corrections.
   */
  public static final int FORMAT_VERSION = 2;

  static final byte[] MAGIC = {(byte) 0x89, 'R', 'L', 'T', 'C', '\r', '\n', 0x1a};
  static final int BLOCK_BYTES = 1 << 20;
  static final int OLDEST_VERSION = 1;
  private static final int TRAILER_BYTES = 20;
  private static final long VERIFIED_ON_OPEN_BYTES = 256L << 20;

  private record Extent(long offset, long length) {}

  private final String name;
  private final MappedFile file;
  private final Map<String, Extent> sections = new LinkedHashMap<>();
  private final long contentBytes;
  private final int[] checksums;
  // Threads may race to verify a block, which does no harm.
  private final boolean[] verified;
  private final String kind;

  private ModelFile(MappedFile file) {
    this.file = file;
    name = file.name();
    long size = file.size();
    checkEnds(size);
    contentBytes = file.slice(size - TRAILER_BYTES, Long.BYTES).getLong();
    long directoryBytes = size - TRAILER_BYTES + Long.BYTES - contentBytes;
    if (contentBytes < MAGIC.length
        || directoryBytes < Long.BYTES
        || directoryBytes > (1 << MappedFile.WINDOW_BITS)
        || checksum(contentBytes, (int) directoryBytes)
            != file.slice(contentBytes + directoryBytes, Integer.BYTES).getInt()) {
      throw corrupt("its directory has the wrong checksum");
    }
    ByteInput directory = stream(new Extent(contentBytes, directoryBytes));
    for (int count = directory.readCount("sections", Integer.MAX_VALUE); count > 0; count--) {
      String section = directory.readString();
      Extent extent = new Extent(directory.readLong(), directory.readLong());
      if (extent.offset < 0 || extent.length < 0 || extent.length > contentBytes - extent.offset) {
        throw corrupt("a section lies outside it");
      }
      sections.put(section, extent);
    }
    checksums = directory.readInts((int) ((contentBytes + BLOCK_BYTES - 1) / BLOCK_BYTES));
    verified = new boolean[checksums.length];
    verify(0, contentBytes <= VERIFIED_ON_OPEN_BYTES ? contentBytes : BLOCK_BYTES);
    kind =
        stream(
                new Extent(
                    MAGIC.length + Integer.BYTES, contentBytes - MAGIC.length - Integer.BYTES))
            .readString();
  }

  /** Unmaps the file. Nothing that was read from it may be used afterwards. */
  @Override
  public void close() {
    file.close();
  }

  /** Whether these first bytes are those of a model file. */
  public static boolean matches(byte[] head) {
    return head.length >= MAGIC.length
        && Arrays.equals(head, 0, MAGIC.length, MAGIC, 0, MAGIC.length);
  }

  /** Whether these first bytes are those of a model file of the given kind. */
  public static boolean matches(byte[] head, String kind) {
    byte[] expected = new ByteOutput().writeString(kind).toByteArray();
    int start = MAGIC.length + Integer.BYTES;
    int end = start + expected.length;
    return matches(head)
        && head.length >= end
        && Arrays.equals(head, start, end, expected, 0, expected.length);
  }

  public static ModelFile open(Path file) {
    try (ByteInput input = ByteInput.open(file)) {
      return open(input);
    }
  }

  /** Maps the input's file; a pipe or gzip file is copied to a temporary one first. */
  public static ModelFile open(ByteInput input) {
    if (!matches(input.head(MAGIC.length))) {
      throw new RelatticeException(input.name() + ": is not a Relattice model file");
    }
    return MappedFile.open(input, ModelFile::new);
  }

  public String name() {
    return name;
  }

  /** What the sections hold, such as {@code "ngram"}. */
  public String kind() {
    return kind;
  }

  /** Returns this file, or fails if it is of another kind. */
  public ModelFile requireKind(String expected) {
    if (!kind.equals(expected)) {
      throw new RelatticeException(
          name
              + ": is a file of kind "
              + Failures.quote(kind)
              + "; expected "
              + Failures.quote(expected));
    }
    return this;
  }

  public boolean has(String section) {
    return sections.containsKey(section);
  }

  public long length(String section) {
    return extent(section).length;
  }

  /** Reads a section from its start. */
  public ByteInput read(String section) {
    Extent extent = extent(section);
    verify(extent.offset, extent.length);
    return stream(extent);
  }

  /** A little-endian view of up to 1 GiB of a section, off the heap. */
  public ByteBuffer slice(String section, long offset, int length) {
    Extent extent = extent(section);
    if (offset < 0 || length < 0 || length > extent.length - offset) {
      throw corrupt("section " + section + " is too short");
    }
    verify(extent.offset + offset, length);
    return file.slice(extent.offset + offset, length);
  }

  /** The error for content that makes no sense. */
  public RelatticeException corrupt(String reason) {
    return new RelatticeException(
        name + ": the model file is corrupt: " + reason + ". Copy it or build it again");
  }

  private void checkEnds(long size) {
    if (size < MAGIC.length + Integer.BYTES + TRAILER_BYTES) {
      throw corrupt("it is truncated");
    }
    int version = file.slice(MAGIC.length, Integer.BYTES).getInt();
    if (version > FORMAT_VERSION) {
      throw new RelatticeException(
          name
              + ": has format version "
              + version
              + ", newer than this Relattice reads ("
              + FORMAT_VERSION
              + "); upgrade Relattice");
    } else if (version < OLDEST_VERSION) {
      throw new RelatticeException(
          name
              + ": has format version "
              + version
              + ", older than any that Relattice reads; build the model again");
    } else if (!file.slice(size - MAGIC.length, MAGIC.length).equals(ByteBuffer.wrap(MAGIC))) {
      throw corrupt("it is truncated, or its end is damaged");
    }
  }

  private Extent extent(String section) {
    Extent extent = sections.get(section);
    if (extent == null) {
      throw corrupt("it has no section " + section);
    }
    return extent;
  }

  private void verify(long offset, long length) {
    for (int block = (int) (offset / BLOCK_BYTES);
        (long) block * BLOCK_BYTES < offset + length;
        block++) {
      long start = (long) block * BLOCK_BYTES;
      if (!verified[block]
          && checksum(start, (int) Math.min(BLOCK_BYTES, contentBytes - start))
              != checksums[block]) {
        throw corrupt("the block at byte " + start + " has the wrong checksum");
      }
      verified[block] = true;
    }
  }

  private int checksum(long offset, int length) {
    CRC32C crc = new CRC32C();
    crc.update(file.slice(offset, length));
    return (int) crc.getValue();
  }

  private ByteInput stream(Extent extent) {
    InputStream stream =
        new InputStream() {
          private long done;

          @Override
          public int read() {
            return done == extent.length ? -1 : file.slice(extent.offset + done++, 1).get() & 0xff;
          }

          @Override
          public int read(byte[] target, int offset, int length) {
            int count = (int) Math.min(Math.min(length, BLOCK_BYTES), extent.length - done);
            file.slice(extent.offset + done, count).get(target, offset, count);
            done += count;
            return count == 0 ? -1 : count;
          }
        };
    return ByteInput.raw(name, stream, extent.offset, UTF_8);
  }
}
