package dev.overhear.internal.checker.engine.formula;

import dev.overhear.internal.checker.engine.value.Values;
import dev.overhear.internal.checker.engine.world.Unknown;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** {@code VAR in ROLE} or {@code VAR in LIST}. With the variable bound already, it is a filter. */
final class ValueStep extends Step {
  private final int slot;
  private final boolean binds;
  private final Function<Scope, Object> values;

  /** The function gives a list, or something else where the formula is at fault. */
  ValueStep(int slot, boolean binds, Function<Scope, Object> values) {
    this.slot = slot;
    this.binds = binds;
    this.values = values;
  }

  static Function<Scope, Object> membersOf(String role) {
    return scope -> scope.world.members(role, scope.view);
  }

  @Override
  boolean run(Scope scope, Search search, @Nullable Unknown doubt) {
    Object range = values.apply(scope);
    if (!(range instanceof List<?> items)) {
      Unknown unknown = Values.unknownIn(range);
      search.mayMiss(
          unknown != null ? unknown : new Unknown(Values.describe(range) + " is not a list"));
      return true;
    }
    for (Object item : items) {
      if (binds) {
        scope.slots[slot] = Values.of(item);
      }
      if ((binds || Values.equal(scope.slots[slot], Values.of(item)))
          && !proceed(scope, search, doubt)) {
        return false;
      }
    }
    return true;
  }
}
