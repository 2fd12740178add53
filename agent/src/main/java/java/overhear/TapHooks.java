package java.overhear;

import org.jspecify.annotations.Nullable;

/** The entry point of the code woven into tapped methods and pipelines. */
public final class TapHooks {
  /** Implemented in the agent's own class loader. */
  public interface Handler {
    /** A call is {@code this}, or null, followed by the arguments. */
    void called(int site, @Nullable Object[] call, @Nullable Object result);

    /** A message is about to reach a handler's context in a Netty pipeline. */
    void passing(Object handler, @Nullable Object message, boolean inbound);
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
      Object context, boolean counts, @Nullable Object message, boolean inbound) {
    if (counts) {
      handler.passing(context, message, inbound);
    }
  }
}
