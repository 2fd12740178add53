package dev.overhear.internal.checker.decode;

import com.google.protobuf.ByteString;
import com.google.protobuf.Descriptors;
import com.google.protobuf.DynamicMessage;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Message;
import dev.overhear.internal.checker.trace.Fields;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A protobuf message. An envelope with one {@code oneof} takes the name of its case as its type.
 */
final class ProtobufFormat {
  private ProtobufFormat() {}

  static Decoded decode(Descriptors.Descriptor type, byte[] payload) {
    try {
      Message message = DynamicMessage.parseFrom(type, payload);
      Descriptors.FieldDescriptor chosen =
          type.getRealOneofs().size() == 1
              ? message.getOneofFieldDescriptor(type.getRealOneofs().get(0))
              : null;
      return new Decoded(
          chosen == null ? type.getName() : chosen.getName(), fieldsOf(message), null);
    } catch (InvalidProtocolBufferException e) {
      return Decoded.failed("it is no " + type.getFullName() + ": " + e.getMessage());
    }
  }

  // A zero is not on the wire, but it is a value all the same.
  private static Fields fieldsOf(Message message) {
    Fields.Builder fields = new Fields.Builder();
    for (Descriptors.FieldDescriptor field : message.getDescriptorForType().getFields()) {
      if (!field.hasPresence() || message.hasField(field)) {
        fields.put(field.getName(), valueOf(field, message.getField(field)));
      }
    }
    return fields.build();
  }

  private static Object valueOf(Descriptors.FieldDescriptor field, Object value) {
    if (value instanceof List<?> items) {
      return field.isMapField()
          ? mapOf(items)
          : items.stream().map(item -> valueOf(field, item)).toList();
    }
    return switch (field.getType()) {
      case MESSAGE, GROUP -> fieldsOf((Message) value);
      case ENUM -> ((Descriptors.EnumValueDescriptor) value).getName();
      case BYTES -> HexFormat.of().formatHex(((ByteString) value).toByteArray());
      case UINT32, FIXED32 -> Integer.toUnsignedLong((Integer) value);
      case UINT64, FIXED64 -> Values.unsigned((Long) value);
      case FLOAT, DOUBLE -> Values.decimal(((Number) value).doubleValue());
      case STRING, BOOL -> value;
      default -> ((Number) value).longValue();
    };
  }

  private static Fields mapOf(List<?> entries) {
    Map<String, @Nullable Object> map = new LinkedHashMap<>();
    for (Object entry : entries) {
      Fields pair = fieldsOf((Message) entry);
      map.put(String.valueOf(pair.get("key")), pair.get("value"));
    }
    return Fields.copyOf(map);
  }
}
