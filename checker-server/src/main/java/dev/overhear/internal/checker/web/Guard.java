package dev.overhear.internal.checker.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.handler.codec.http.HttpHeaders;
import java.net.InetSocketAddress;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Decides who may ask. A page in the user's browser can reach loopback too, so the address alone is
 * no protection.
 */
final class Guard {
  private static final Pattern LITERAL_HOST =
      Pattern.compile("(?i)(localhost|\\d{1,3}(\\.\\d{1,3}){3}|\\[[0-9a-f:.]+])(:\\d+)?");
  private static final String BEARER = "Bearer ";
  private static final int TOKEN_BYTES = 16;

  final String token;
  private final InetSocketAddress address;

  Guard(InetSocketAddress address) {
    this.address = address;
    byte[] random = new byte[TOKEN_BYTES];
    new SecureRandom().nextBytes(random);
    token = HexFormat.of().formatHex(random);
  }

  /** Returns the refusal, or null. An open route needs no token. */
  @Nullable Reply check(HttpHeaders headers, @Nullable String queryToken, boolean open) {
    String host = headers.get("Host", "");
    String origin = headers.get("Origin");
    // A name that an attacker controls can be pointed at this address. Off loopback, the user's own
    // names must work.
    if (address.getAddress().isLoopbackAddress()
        && !LITERAL_HOST.matcher(host).matches()
        && !host.replaceFirst(":\\d+$", "").equalsIgnoreCase(address.getHostString())) {
      return Reply.error(Reply.FORBIDDEN, "the Host header must be localhost or an IP address");
    } else if (origin != null && !origin.replaceFirst("^https?://", "").equalsIgnoreCase(host)) {
      return Reply.error(Reply.FORBIDDEN, "requests from other origins are refused");
    }
    String authorization = headers.get("Authorization", "");
    String given =
        authorization.startsWith(BEARER)
            ? authorization.substring(BEARER.length())
            : Objects.toString(queryToken, "");
    return open || MessageDigest.isEqual(given.getBytes(UTF_8), token.getBytes(UTF_8))
        ? null
        : Reply.error(
            Reply.UNAUTHORIZED,
            "the token is missing or wrong; use the URL that the checker printed");
  }
}
