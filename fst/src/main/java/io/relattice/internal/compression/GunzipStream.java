package io.relattice.internal.compression;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.CRC32;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import java.util.zip.ZipException;

/**
 * Decompresses gzip members until the input ends. The JDK's stream is not used because it ends
 * silently at a damaged member header, and between members when a pipe runs dry.
 */
final class GunzipStream extends InputStream {
  private static final int HEADER_CRC = 2;
  private static final int EXTRA = 4;
  private static final int NAME = 8;
  private static final int COMMENT = 16;

  private final InputStream compressed;
  private final Inflater inflater = new Inflater(true);
  private final CRC32 checksum = new CRC32();
  private final byte[] buffer = new byte[1 << 16];
  private int position;
  private int limit;
  private boolean inMember;

  GunzipStream(InputStream compressed) {
    this.compressed = compressed;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
  }

  @Override
  public int read(byte[] target, int offset, int length) throws IOException {
    while (length > 0) {
      if (!inMember && !startMember()) {
        return -1;
      }
      int count = inflate(target, offset, length);
      if (count > 0) {
        checksum.update(target, offset, count);
        return count;
      } else if (inflater.finished()) {
        endMember();
      } else {
        requireInput();
        inflater.setInput(buffer, position, limit - position);
      }
    }
    return 0;
  }

  @Override
  public void close() throws IOException {
    inflater.end();
    compressed.close();
  }

  private int inflate(byte[] target, int offset, int length) throws ZipException {
    try {
      int count = inflater.inflate(target, offset, length);
      position = limit - inflater.getRemaining();
      return count;
    } catch (DataFormatException e) {
      throw new ZipException("the gzip data is corrupt (" + e.getMessage() + ")");
    }
  }

  private boolean startMember() throws IOException {
    // Like gzip, accept the zeros that block devices and tar pad a file with.
    while (hasInput() && buffer[position] == 0) {
      position++;
    }
    if (!hasInput()) {
      return false;
    }
    if (littleEndian(3) != 0x088b1f) {
      throw new ZipException("the gzip data is corrupt (bad header)");
    }
    int flags = littleEndian(1);
    skipInput(6);
    if ((flags & EXTRA) != 0) {
      skipInput(littleEndian(2));
    }
    for (int strings = Integer.bitCount(flags & (NAME | COMMENT)); strings > 0; ) {
      strings -= littleEndian(1) == 0 ? 1 : 0;
    }
    skipInput((flags & HEADER_CRC) != 0 ? 2 : 0);
    inflater.reset();
    inflater.setInput(buffer, position, limit - position);
    checksum.reset();
    inMember = true;
    return true;
  }

  private void endMember() throws IOException {
    if (littleEndian(4) != (int) checksum.getValue()
        || littleEndian(4) != (int) inflater.getBytesWritten()) {
      throw new ZipException("the gzip data is corrupt (wrong checksum)");
    }
    inMember = false;
  }

  private void skipInput(int bytes) throws IOException {
    for (int i = 0; i < bytes; i++) {
      requireInput();
      position++;
    }
  }

  private int littleEndian(int bytes) throws IOException {
    int value = 0;
    for (int i = 0; i < bytes; i++) {
      requireInput();
      value |= (buffer[position++] & 0xff) << (8 * i);
    }
    return value;
  }

  private void requireInput() throws IOException {
    if (!hasInput()) {
      throw new EOFException("the gzip data is truncated");
    }
  }

  private boolean hasInput() throws IOException {
    if (position == limit) {
      position = 0;
      limit = Math.max(0, compressed.read(buffer));
    }
    return position < limit;
  }
}
