package java.overhear;

import org.jspecify.annotations.Nullable;

/** The entry point of the code woven into tapped methods. */
public final class TapHooks {
  /** Implemented in the agent's own class loader. */
  public interface Handler {
    /** A call is {@code this}, or null, followed by the arguments. */
    void called(int site, @Nullable Object[] call, @Nullable Object result);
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
}
