package io.relattice.internal.compression;

import io.airlift.compress.zstd.ZstdInputStream;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Locale;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.xz.XZCompressorInputStream;
import org.jspecify.annotations.Nullable;

/** Decompresses xz, bzip2 or zstd, and reports damage as {@link GunzipStream} does. */
final class LibraryStream extends InputStream {
  // xz -9 needs 65 MiB. A header may claim gigabytes.
  private static final int MOST_XZ_KIBIBYTES = 1 << 18;

  private final Compression kind;
  private final InputStream compressed;
  private @Nullable InputStream decoded;

  LibraryStream(Compression kind, InputStream compressed) {
    this.kind = kind;
    this.compressed = new BufferedInputStream(compressed, 1 << 16);
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
  }

  @Override
  public int read(byte[] target, int offset, int length) throws IOException {
    try {
      if (decoded == null) {
        decoded = open();
      }
      return decoded.read(target, offset, length);
    } catch (IOException | RuntimeException e) {
      String name = kind.name().toLowerCase(Locale.ROOT);
      throw new IOException(
          "the "
              + name
              + " data is truncated or corrupt"
              + (e.getMessage() == null ? "" : " (" + e.getMessage() + ")")
              + "; if '"
              + name
              + " -t' accepts it, unpack it first",
          e);
    }
  }

  @Override
  public void close() throws IOException {
    compressed.close();
  }

  private InputStream open() throws IOException {
    return switch (kind) {
      case XZ ->
          XZCompressorInputStream.builder()
              .setInputStream(compressed)
              .setDecompressConcatenated(true)
              .setMemoryLimitKiB(MOST_XZ_KIBIBYTES)
              .get();
      case BZIP2 -> new BZip2CompressorInputStream(compressed, true);
      // Commons Compress needs native code for zstd.
      default -> new ZstdInputStream(compressed);
    };
  }
}
