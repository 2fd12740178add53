package dev.overhear.internal.checker.decode;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.overhear.internal.checker.config.Decoding;
import dev.overhear.internal.checker.trace.Fields;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** A fixed binary layout. What follows its last field is ignored, and so may have been cut off. */
final class StructFormat {
  private StructFormat() {}

  static Decoded decode(Decoding.Struct layout, Payload payload) {
    ByteBuffer in =
        ByteBuffer.allocate(payload.header().length + payload.bytes().length)
            .put(payload.header())
            .put(payload.bytes())
            .flip()
            .order(layout.order());
    Fields.Builder fields = new Fields.Builder();
    for (Decoding.Slot slot : layout.slots()) {
      if (payload.cutBytes() > 0 && slot.length().equals("rest") && !slot.kind().equals("skip")) {
        return payload.tooLong();
      }
      try {
        Object value = slot.length().isEmpty() ? scalar(slot.kind(), in) : span(slot, in);
        if (!slot.kind().equals("skip")) {
          fields.put(slot.name(), value);
        }
      } catch (BufferUnderflowException e) {
        return payload.cutBytes() > 0
            ? payload.tooLong()
            : Decoded.failed("it ends within its field '" + slot.name() + "'");
      }
    }
    return new Decoded("struct", fields.build(), null);
  }

  private static Object scalar(String kind, ByteBuffer in) {
    return switch (kind) {
      case "bool" -> in.get() != 0;
      case "f32" -> Values.decimal(in.getFloat());
      case "f64" -> Values.decimal(in.getDouble());
      case "u64", "varint" -> Values.unsigned(integer(kind, in));
      default -> integer(kind, in);
    };
  }

  private static long integer(String kind, ByteBuffer in) {
    return switch (kind) {
      case "i8" -> in.get();
      case "u8" -> Byte.toUnsignedLong(in.get());
      case "i16" -> in.getShort();
      case "u16" -> in.getChar();
      case "i32" -> in.getInt();
      case "u32" -> Integer.toUnsignedLong(in.getInt());
      case "i64", "u64" -> in.getLong();
      case "varint" -> varint(in);
      case "rest" -> in.remaining();
      default -> Long.parseLong(kind);
    };
  }

  private static long varint(ByteBuffer in) {
    long value = 0;
    for (int shift = 0; shift < Long.SIZE; shift += 7) {
      byte next = in.get();
      value |= (next & 0x7fL) << shift;
      if (next >= 0) {
        break;
      }
    }
    return value;
  }

  private static @Nullable String span(Decoding.Slot slot, ByteBuffer in) {
    long length = integer(slot.length(), in);
    if (length > in.remaining()) {
      throw new BufferUnderflowException();
    } else if (length < 0) {
      return null;
    }
    byte[] bytes = new byte[(int) length];
    in.get(bytes);
    if (!slot.kind().equals("string")) {
      return HexFormat.of().formatHex(bytes);
    }
    int end = bytes.length;
    while (Character.isDigit(slot.length().charAt(0)) && end > 0 && bytes[end - 1] == 0) {
      end--;
    }
    return new String(bytes, 0, end, UTF_8);
  }
}
