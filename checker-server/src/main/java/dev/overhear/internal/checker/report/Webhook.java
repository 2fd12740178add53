package dev.overhear.internal.checker.report;

import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.UUID;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;

/** Posts lines of JSON to a URL, one by one and in order, from a thread of its own. */
public final class Webhook implements Consumer<String>, AutoCloseable {
  private static final int MAX_WAITING = 1_000;
  private static final int ATTEMPTS = 8;
  private static final long FIRST_PAUSE_MILLIS = 250;
  private static final Duration TIMEOUT = Duration.ofSeconds(10);
  private static final int TOO_MANY_REQUESTS = 429;
  private static final int REQUEST_TIMEOUT = 408;

  private final URI url;
  private final Consumer<String> notices;
  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(TIMEOUT).build();
  private final AtomicLong failed = new AtomicLong();
  private final ThreadPoolExecutor executor;

  public Webhook(URI url, Consumer<String> notices) {
    this.url = url;
    this.notices = notices;
    executor =
        new ThreadPoolExecutor(
            1,
            1,
            0,
            TimeUnit.SECONDS,
            new ArrayBlockingQueue<>(MAX_WAITING),
            new DefaultThreadFactory("overhear-webhook", true),
            (task, pool) -> giveUp("too many are waiting"));
  }

  /** How many posts have been given up. */
  public long failed() {
    return failed.get();
  }

  @Override
  public void accept(String json) {
    executor.execute(() -> post(json));
  }

  @Override
  public void close() {
    executor.shutdown();
    try {
      if (!executor.awaitTermination(TIMEOUT.toSeconds(), TimeUnit.SECONDS)) {
        failed.addAndGet(executor.shutdownNow().size());
        giveUp("the checker has stopped");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void post(String json) {
    HttpRequest request =
        HttpRequest.newBuilder(url)
            .timeout(TIMEOUT)
            .header("Content-Type", "application/json")
            .header("Idempotency-Key", UUID.randomUUID().toString())
            .POST(HttpRequest.BodyPublishers.ofString(json))
            .build();
    String problem = "";
    try {
      for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
        Thread.sleep(attempt == 0 ? 0 : FIRST_PAUSE_MILLIS << (attempt - 1));
        try {
          int status = client.send(request, HttpResponse.BodyHandlers.discarding()).statusCode();
          problem = "it answers " + status;
          if (status / 100 == 2) {
            return;
          } else if (status < 500 && status != TOO_MANY_REQUESTS && status != REQUEST_TIMEOUT) {
            break;
          }
        } catch (IOException e) {
          problem = "it cannot be reached";
        }
      }
      giveUp(problem);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  // The rest of the URL may be a secret.
  private void giveUp(String reason) {
    failed.incrementAndGet();
    notices.accept(
        "some violations were not posted to the webhook at " + url.getHost() + ": " + reason);
  }
}
