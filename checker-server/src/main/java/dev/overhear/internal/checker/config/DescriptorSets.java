package dev.overhear.internal.checker.config;

import com.google.protobuf.DescriptorProtos;
import com.google.protobuf.Descriptors;
import com.google.protobuf.InvalidProtocolBufferException;
import dev.overhear.internal.checker.files.InputFiles;
import dev.overhear.internal.checker.files.Yaml;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/** Reads what {@code protoc --descriptor_set_out} writes. */
final class DescriptorSets {
  private static final String REMEDY =
      "; make it with protoc --include_imports --descriptor_set_out=FILE";

  private DescriptorSets() {}

  /** All types of message, by their full names. Complaints are about the given place. */
  static Map<String, Descriptors.Descriptor> messagesIn(Path file, Yaml place) {
    Map<String, Descriptors.FileDescriptor> files = new HashMap<>();
    Map<String, Descriptors.Descriptor> messages = new TreeMap<>();
    try {
      for (DescriptorProtos.FileDescriptorProto proto :
          DescriptorProtos.FileDescriptorSet.parseFrom(Files.readAllBytes(file)).getFileList()) {
        Descriptors.FileDescriptor[] imports =
            proto.getDependencyList().stream()
                .map(files::get)
                .filter(Objects::nonNull)
                .toArray(Descriptors.FileDescriptor[]::new);
        Descriptors.FileDescriptor built = Descriptors.FileDescriptor.buildFrom(proto, imports);
        files.put(proto.getName(), built);
        collect(built.getMessageTypes(), messages);
      }
    } catch (InvalidProtocolBufferException | Descriptors.DescriptorValidationException e) {
      throw place.error(file + " is no complete descriptor set: " + e.getMessage() + REMEDY);
    } catch (IOException e) {
      throw InputFiles.failure("read", file, e);
    }
    if (messages.isEmpty()) {
      throw place.error(file + " describes no message" + REMEDY);
    }
    return messages;
  }

  private static void collect(
      List<Descriptors.Descriptor> types, Map<String, Descriptors.Descriptor> into) {
    for (Descriptors.Descriptor type : types) {
      into.put(type.getFullName(), type);
      collect(type.getNestedTypes(), into);
    }
  }
}
