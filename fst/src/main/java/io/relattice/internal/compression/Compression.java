package io.relattice.internal.compression;

import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;

/** The ways in which an input may be compressed. Each library loads only when its turn comes. */
public enum Compression {
  GZIP(0x1f, 0x8b),
  XZ(0xfd, '7', 'z', 'X', 'Z', 0),
  BZIP2('B', 'Z', 'h'),
  ZSTD(0x28, 0xb5, 0x2f, 0xfd);

  /** The first bytes that it takes to tell. */
  public static final int MAGIC_BYTES = 6;

  @SuppressWarnings("ImmutableEnumChecker") // Never written.
  private final int[] magic;

  Compression(int... magic) {
    this.magic = magic;
  }

  public static Optional<Compression> of(byte[] head) {
    for (Compression kind : values()) {
      if (kind.starts(head)) {
        return Optional.of(kind);
      }
    }
    // pzstd starts with a frame that decoders skip.
    boolean skippable =
        head.length >= 4
            && (head[0] & 0xf0) == 0x50
            && head[1] == 0x2a
            && head[2] == 0x4d
            && head[3] == 0x18;
    return skippable ? Optional.of(ZSTD) : Optional.empty();
  }

  public InputStream decode(InputStream compressed) throws IOException {
    return this == GZIP ? new GunzipStream(compressed) : new LibraryStream(this, compressed);
  }

  private boolean starts(byte[] head) {
    for (int i = 0; i < magic.length; i++) {
      if (i == head.length || (head[i] & 0xff) != magic[i]) {
        return false;
      }
    }
    // BZh could start an utterance id, so the mark of a block, or of the end, must follow.
    return this != BZIP2
        || (head.length >= MAGIC_BYTES
            && ((head[4] == '1' && head[5] == 'A') || (head[4] == 0x17 && head[5] == 'r')));
  }
}
