package dev.overhear.internal.it.programs;

import redis.clients.jedis.Jedis;
import redis.clients.jedis.Pipeline;

/** Sets a counter on the Redis at a port, and raises it twice in one pipeline. */
public final class RedisUser {
  private RedisUser() {}

  public static void main(String[] arguments) {
    try (Jedis jedis = new Jedis("127.0.0.1", Integer.parseInt(arguments[0]))) {
      jedis.set("n", "5");
      try (Pipeline pipeline = jedis.pipelined()) {
        pipeline.incr("n");
        pipeline.incr("n");
      }
      System.out.println(jedis.get("n"));
    }
  }
}
