package dev.overhear.internal.checker.order;

import dev.overhear.internal.checker.config.Config;
import dev.overhear.internal.checker.config.TapConfig;
import dev.overhear.internal.checker.decode.Redaction;
import dev.overhear.internal.checker.decode.TapDecoder;
import dev.overhear.internal.checker.text.Spelling;
import dev.overhear.internal.protocol.message.Tap;
import dev.overhear.internal.protocol.message.ToChecker;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What the checker knows of the taps across all nodes, and what the user should hear of them. */
public final class TapAudit implements Serializable {
  private static final int MAX_IDS = 100_000;
  private static final int SUGGESTIONS = 3;

  private final List<TapDecoder> decoders;
  private final Map<String, String> nodesById = new LinkedHashMap<>();
  private final Map<Integer, List<String>> otherMethods = new HashMap<>();
  private final BitSet matched = new BitSet();
  private final BitSet wovenLate = new BitSet();

  TapAudit(Config config) {
    decoders =
        config.taps().stream()
            .map(tap -> new TapDecoder(tap, new Redaction(config.redact())))
            .toList();
  }

  /** The id is what the program itself calls the node. */
  public void identify(String id, String node) {
    Bounded.put(nodesById, id, node, MAX_IDS);
  }

  /** What may explain missing events, once the run is over. */
  public List<String> findings() {
    List<String> findings = new ArrayList<>();
    for (int i = 0; i < decoders.size(); i++) {
      Tap tap = decoders.get(i).config().tap();
      String subject = "the tap on " + tap.name();
      List<String> others = otherMethods.get(i);
      if (tap.isInPipeline()) {
        findings.addAll(
            hasPassed(tap.owner())
                ? List.of()
                : List.of("no " + tap.owner() + " was seen in a Netty pipeline"));
      } else if (!matched.get(i) && hasStandIn(decoders.get(i).config())) {
        continue;
      } else if (!matched.get(i)) {
        findings.add(
            subject
                + (others == null
                    ? " was never woven: no node loaded a class of that name"
                    : " matches no method that its class declares with a body; the nearest are: "
                        + nearest(tap, others)));
      } else if (wovenLate.get(i)) {
        findings.add(
            subject
                + " was woven after its class had loaded, so earlier calls are unseen; the agent"
                + " option eager=true weaves before main");
      }
      decoders
          .get(i)
          .fruitlessPaths()
          .forEach(path -> findings.add(subject + " found nothing at " + path + " in any call"));
    }
    return findings.stream().distinct().toList();
  }

  Stream<Object> fixtures() {
    return decoders.stream().map(Object.class::cast);
  }

  boolean knows(int tap) {
    return tap >= 0 && tap < decoders.size();
  }

  TapDecoder decoderOf(int tap) {
    return decoders.get(tap);
  }

  /** A value that is no node's id stands for itself, which may be a node's name. */
  String nodeCalled(String id) {
    return nodesById.getOrDefault(id, id);
  }

  void woven(ToChecker.Woven woven) {
    if (knows(woven.tap()) && woven.matched()) {
      matched.set(woven.tap());
      wovenLate.set(woven.tap(), woven.late() || wovenLate.get(woven.tap()));
    } else if (knows(woven.tap())) {
      otherMethods.put(woven.tap(), woven.methods());
    }
  }

  /** Whether another tap gives the same event, as where releases name a method differently. */
  private boolean hasStandIn(TapConfig tap) {
    return matched.stream()
        .mapToObj(i -> decoders.get(i).config())
        .anyMatch(other -> other.kind() == tap.kind() && Objects.equals(other.type(), tap.type()));
  }

  private boolean hasPassed(String className) {
    return decoders.stream()
        .anyMatch(
            decoder -> decoder.wasCalled() && decoder.config().tap().name().equals(className));
  }

  private static String nearest(Tap tap, List<String> methods) {
    List<String> names =
        Spelling.byNearness(tap.method(), methods.stream().map(TapAudit::nameOf).toList());
    return methods.stream()
        .sorted(Comparator.comparingInt(method -> names.indexOf(nameOf(method))))
        .limit(SUGGESTIONS)
        .collect(Collectors.joining(", "));
  }

  private static String nameOf(String method) {
    return method.replaceFirst("\\(.*", "");
  }
}
