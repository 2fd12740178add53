package dev.overhear.internal.checker.lane;

import dev.overhear.internal.checker.cli.PropertyFiles;
import dev.overhear.internal.checker.engine.form.Forms;
import dev.overhear.internal.checker.engine.form.Resolver;
import dev.overhear.internal.checker.relay.Needs;
import dev.overhear.property.internal.Definition;
import dev.overhear.property.internal.Expr;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Which lane checks what: one for each shard of the keys, and one more for the properties that have
 * no key.
 */
public final class Layout {
  final int shards;
  final List<Definition> keyed = new ArrayList<>();
  final List<Definition> unkeyed = new ArrayList<>();
  final PropertyFiles.Loaded properties;

  public Layout(PropertyFiles.Loaded properties, int parallelism) {
    this.properties = properties;
    for (Definition property : properties.definitions()) {
      (property instanceof Definition.OfFormula stated && keysOf(stated).isEmpty()
              ? unkeyed
              : keyed)
          .add(property);
    }
    shards = keyed.isEmpty() ? 0 : parallelism;
  }

  public int lanes() {
    return shards + (unkeyed.isEmpty() && shards > 0 ? 0 : 1);
  }

  /** What the user should know of how the work is shared. */
  public List<String> remarks() {
    return Stream.concat(
            unkeyed.stream()
                .map(
                    property ->
                        property.name()
                            + " runs on one task, since it has no variable that its trigger binds"
                            + " and all its clauses match"),
            keyed.stream()
                .filter(property -> Needs.of(List.of(property)).causality())
                .map(
                    property ->
                        property.name()
                            + " asks what happened before what, so every task gets every message's"
                            + " place"))
        .toList();
  }

  /** One for each part of a conjunction, or none unless all have one. */
  static List<PartitionKey> keysOf(Definition.OfFormula property) {
    List<Expr> parts =
        property.kind() == Definition.Kind.REACHABLE
            ? List.of()
            : Forms.conjuncts(Resolver.resolve(property));
    List<PartitionKey> keys =
        parts.stream().flatMap(part -> PartitionKey.of(part).stream()).toList();
    return keys.size() == parts.size() ? keys : List.of();
  }

  List<Definition> propertiesOf(int lane) {
    return lane == shards
        ? unkeyed
        : keyed.stream().map(property -> shareOf(property, lane)).toList();
  }

  private Definition shareOf(Definition property, int shard) {
    if (property instanceof Definition.OfFormula stated) {
      return new Definition.OfFormula(
          stated.name(),
          stated.description(),
          stated.kind(),
          Forms.allOf(keysOf(stated).stream().map(key -> key.limitedTo(shard, shards)).toList()),
          stated.keepUs());
    }
    return new Definition.OfMachine(
        property.name(),
        property.description(),
        new ShardedMachine<>(((Definition.OfMachine) property).machine(), shard, shards));
  }
}
