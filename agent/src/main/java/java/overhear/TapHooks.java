package java.overhear;

import org.jspecify.annotations.Nullable;

/** The entry point of the code woven into tapped methods and pipelines. */
public final class TapHooks {
  /** Implemented in the agent's own class loader. */
  public interface Handler {
    /** A call is {@code this}, or null, followed by the arguments. */
    void called(int site, @Nullable Object[] call, @Nullable Object result);

    /** A message goes from one handler's context to another in a Netty pipeline. */
    void passing(Object from, Object to, @Nullable Object message, boolean inbound);
  }

  @SuppressWarnings("NullAway.Init") // Installed before anything is woven.
  private static volatile Handler handler;

  private TapHooks() {}

  public static void install(Handler installed) {
    handler = installed;
  }

  public static void called(@Nullable Object result, @Nullable Object[] call, int site) {
    handler.called(site, call, result);
  }

  public static void passing(
      Object to, boolean counts, Object from, @Nullable Object message, boolean inbound) {
    if (counts) {
      handler.passing(from, to, message, inbound);
    }
  }
}
