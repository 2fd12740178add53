package dev.overhear.internal.protocol.message;

import java.nio.ByteBuffer;
import java.util.List;

/**
 * A method whose calls an agent reports, or a class whose objects it reports in Netty pipelines.
 *
 * @param owner the binary name of the class that declares it
 * @param parameters such as {@code (int,java.lang.String)}, or empty for every overload
 * @param paths the values to report, each one {@link #PATH}, or alternatives joined with {@code |}
 */
public record Tap(
    String owner,
    String method,
    String parameters,
    boolean atExit,
    Carrier carrier,
    List<String> paths) {
  /** Where a path starts, and then its steps: fields and indexes. Or else a constant. */
  public static final String PATH =
      "(this|return|arg\\d{1,3})(\\.[^.\\[\\]()|\\s]+|\\[\\d{1,9}])*|true|false|-?\\d{1,18}";

  /** Which socket a tapped message travels on: one of its thread's, or its Netty channel's. */
  public enum Carrier {
    NONE,
    LAST_READ,
    LAST_WRITTEN,
    NEXT_WRITTEN,
    PIPELINE_IN,
    PIPELINE_OUT
  }

  /** As the config names it. */
  public String name() {
    return isInPipeline() ? owner : owner + "#" + method + parameters;
  }

  public boolean isInPipeline() {
    return carrier == Carrier.PIPELINE_IN || carrier == Carrier.PIPELINE_OUT;
  }

  void write(ByteBuffer out) {
    Wire.putStrings(out, List.of(owner, method, parameters, carrier.name()));
    Wire.putBoolean(out, atExit);
    Wire.putStrings(out, paths);
  }

  static Tap read(ByteBuffer in) {
    List<String> words = Wire.getStrings(in);
    return new Tap(
        words.get(0),
        words.get(1),
        words.get(2),
        Wire.getBoolean(in),
        Carrier.valueOf(words.get(3)),
        Wire.getStrings(in));
  }
}
