package io.relattice.internal.onnx;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * A protocol buffer message as a list of numbered fields. Fields stay slices of the parsed bytes,
 * so a mapped model can be changed and written again without its weights passing through the heap.
 */
public final class Protobuf {
  private static final int VARINT = 0;
  private static final int FIXED_64 = 1;
  private static final int SIZED = 2;
  private static final int FIXED_32 = 5;

  private record WireField(int number, int wireType, List<ByteBuffer> content) {}

  private final List<WireField> fields = new ArrayList<>();

  /**
   * Parses the outermost level.
   *
   * @throws IllegalArgumentException if the bytes are no message
   */
  static Protobuf parse(ByteBuffer bytes) {
    Protobuf message = new Protobuf();
    for (ByteBuffer rest = bytes.slice(); rest.hasRemaining(); ) {
      int tag = (int) readVarint(rest);
      long size =
          switch (tag & 7) {
            case VARINT -> {
              ByteBuffer ahead = rest.slice();
              readVarint(ahead);
              yield ahead.position();
            }
            case FIXED_64 -> Long.BYTES;
            case FIXED_32 -> Integer.BYTES;
            case SIZED -> readVarint(rest);
            default -> -1;
          };
      if (size < 0 || size > rest.remaining()) {
        throw new IllegalArgumentException("a field is damaged");
      }
      message.fields.add(
          new WireField(tag >>> 3, tag & 7, List.of(rest.slice(rest.position(), (int) size))));
      rest.position(rest.position() + (int) size);
    }
    return message;
  }

  List<Protobuf> messages(int number) {
    return contents(number).map(Protobuf::parse).toList();
  }

  /** The first such field, or an empty message. */
  Protobuf message(int number) {
    return contents(number).findFirst().map(Protobuf::parse).orElseGet(Protobuf::new);
  }

  List<String> strings(int number) {
    return contents(number).map(content -> UTF_8.decode(content).toString()).toList();
  }

  String string(int number) {
    return strings(number).stream().findFirst().orElse("");
  }

  long integer(int number) {
    return contents(number).mapToLong(Protobuf::readVarint).findFirst().orElse(0);
  }

  public Protobuf add(int number, long value) {
    fields.add(new WireField(number, VARINT, List.of(varint(value))));
    return this;
  }

  public Protobuf add(int number, String text) {
    return add(number, UTF_8.encode(text));
  }

  public Protobuf add(int number, ByteBuffer bytes) {
    fields.add(new WireField(number, SIZED, List.of(bytes)));
    return this;
  }

  public Protobuf add(int number, Protobuf message) {
    fields.add(new WireField(number, SIZED, message.encode()));
    return this;
  }

  /** Removes every field of that number. */
  Protobuf remove(int number) {
    fields.removeIf(field -> field.number == number);
    return this;
  }

  /** The encoded message, in native memory. */
  public ByteBuffer toBuffer() {
    List<ByteBuffer> parts = encode();
    ByteBuffer whole =
        ByteBuffer.allocateDirect(
            parts.stream().mapToInt(ByteBuffer::remaining).reduce(0, Math::addExact));
    parts.forEach(part -> whole.put(part.slice()));
    return whole.flip();
  }

  /** For parsed fields, whose content is in one piece. */
  private Stream<ByteBuffer> contents(int number) {
    return fields.stream()
        .filter(field -> field.number == number)
        .map(field -> field.content.get(0).slice());
  }

  private List<ByteBuffer> encode() {
    List<ByteBuffer> parts = new ArrayList<>();
    for (WireField field : fields) {
      parts.add(varint((long) field.number << 3 | field.wireType));
      if (field.wireType == SIZED) {
        parts.add(varint(field.content.stream().mapToLong(ByteBuffer::remaining).sum()));
      }
      parts.addAll(field.content);
    }
    return parts;
  }

  private static ByteBuffer varint(long value) {
    ByteBuffer bytes = ByteBuffer.allocate(10);
    long rest = value;
    for (; (rest & ~0x7FL) != 0; rest >>>= 7) {
      bytes.put((byte) (rest | 0x80));
    }
    return bytes.put((byte) rest).flip();
  }

  private static long readVarint(ByteBuffer bytes) {
    long value = 0;
    for (int shift = 0; shift < Long.SIZE && bytes.hasRemaining(); shift += 7) {
      byte next = bytes.get();
      value |= (next & 0x7FL) << shift;
      if (next >= 0) {
        return value;
      }
    }
    throw new IllegalArgumentException("a number is damaged");
  }
}
