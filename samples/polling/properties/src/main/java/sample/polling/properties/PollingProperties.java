package sample.polling.properties;

import static dev.overhear.property.Formulas.atEnd;
import static dev.overhear.property.Formulas.each;
import static dev.overhear.property.Formulas.some;
import static dev.overhear.property.Formulas.var;
import static dev.overhear.property.Formulas.within;
import static dev.overhear.property.Property.liveness;
import static dev.overhear.property.Property.safety;

import dev.overhear.property.Formula;
import dev.overhear.property.Property;
import dev.overhear.property.PropertyPlugin;
import dev.overhear.property.Var;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;

/** The five properties of Liu and Stoller's paper. */
public final class PollingProperties implements PropertyPlugin {
  private final Var p = var("p");
  private final Var r = var("r");
  private final Var id = var("id");
  private final Var value = var("value");
  private final Var a = var("a");
  private final Var o = var("o");

  @Override
  public List<Property> properties() {
    return List.of(
        safety("S1", "every reply is in before the outcome goes out", s1()),
        safety("S2", "all pollees end with the same outcome", s2()),
        liveness("L1", "a question gets its first reply in time", l1()),
        liveness("L2", "each pollee gets the outcome in time", l2()),
        liveness("total", "the polling gets done in time", total()));
  }

  private Formula s1() {
    Formula replied = some(p.received("reply", id).from(r).as(a)).where(a.before(o));
    return each(p.sent("outcome", id).as(o)).has(each(r.in("pollee")).has(replied));
  }

  private Formula s2() {
    Formula allGotIt = each(r.in("pollee")).has(some(r.received("outcome", id, value)));
    return each(p.sent("outcome", id, value)).has(atEnd(allGotIt));
  }

  private Formula l1() {
    return each(p.sent("question", id)).has(within(bound("L1", 2), some(p.received("reply", id))));
  }

  private Formula l2() {
    return each(p.sent("outcome", id).to(r))
        .has(within(bound("L2", 2), some(r.received("outcome", id))));
  }

  private Formula total() {
    return within(bound("TOTAL", 60), each(r.in("pollee")).has(some(r.received("outcome"))));
  }

  /** A bound can be set for an experiment, as in {@code POLLING_L2_MICROS=1}. */
  private static Duration bound(String name, int defaultSeconds) {
    String micros = System.getenv("POLLING_" + name + "_MICROS");
    return micros == null
        ? Duration.ofSeconds(defaultSeconds)
        : Duration.of(Long.parseLong(micros), ChronoUnit.MICROS);
  }
}
