package dev.overhear.internal.checker.engine.history;

import static java.util.Objects.requireNonNull;

import dev.overhear.internal.checker.trace.Fields;
import dev.overhear.internal.checker.trace.TraceEvent;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Events that are kept only to be shown with a violation. Each is taken apart into numbers, and a
 * model that it shares with others. Kept whole, they would be most of what the garbage collector
 * has to move.
 */
final class Witnesses {
  private static final int MODELS = 256;
  private static final int MODEL_BYTES = 240;

  private static final int SEQ = 0;
  private static final int CLOCK = 1;
  private static final int ID = 2;
  private static final int ID_LONGS = 2;
  private static final int WHOLES = ID + ID_LONGS;
  private static final int MAX_WHOLES = 4;
  private static final int CHAR_BITS = 7;
  private static final int CHARS_PER_LONG = Long.SIZE / CHAR_BITS;

  private static final int MODEL = 0;

  /** Null where the fields are a few whole numbers, whose names the model has. */
  private static final int FIELDS = 1;

  final Columns columns = new Columns(0, WHOLES + MAX_WHOLES, FIELDS + 1);
  private final @Nullable TraceEvent[] models = new TraceEvent[MODELS];

  /** Returns an estimate of the heap that it takes outside the columns. */
  int set(int record, TraceEvent event) {
    String id = event.message();
    if (id != null && packId(record, id)) {
      id = null;
    } else {
      columns.setLong(record, ID, 0);
    }
    Fields fields = Fields.copyOf(event.fields());
    boolean packed = packFields(record, fields);
    int bytes = packed ? 0 : Fields.weightOf(fields);
    int hash = (event.node().hashCode() * 0x9e3779b1 + Objects.hashCode(event.peer())) * 0x9e3779b1;
    int slot = (hash >>> 16) % MODELS;
    TraceEvent model = models[slot];
    if (model == null
        || !model.isLike(event)
        || !Objects.equals(model.message(), id)
        || (packed && !Arrays.equals(namesOf(model), fields.names()))) {
      model = event.with(0, 0, 0, packed ? fields : Fields.NONE, id);
      models[slot] = model;
      bytes += MODEL_BYTES;
    }
    columns.setLong(record, SEQ, event.seq());
    columns.setLong(record, CLOCK, event.clock());
    columns.setObject(record, MODEL, model);
    columns.setObject(record, FIELDS, packed ? null : fields);
    return bytes;
  }

  TraceEvent get(int record, long timeUs) {
    TraceEvent model = (TraceEvent) requireNonNull(columns.getObject(record, MODEL));
    return model.with(
        columns.getLong(record, SEQ),
        columns.getLong(record, CLOCK),
        timeUs,
        columns.getObject(record, FIELDS) instanceof Fields fields
            ? fields
            : unpackFields(record, namesOf(model)),
        columns.getLong(record, ID) == 0 ? model.message() : unpackId(record));
  }

  private static String[] namesOf(TraceEvent model) {
    return ((Fields) model.fields()).names();
  }

  private boolean packFields(int record, Fields fields) {
    for (int i = 0; i < fields.size(); i++) {
      if (i == MAX_WHOLES || !(fields.valueAt(i) instanceof Long whole)) {
        return false;
      }
      columns.setLong(record, WHOLES + i, whole);
    }
    return true;
  }

  private Fields unpackFields(int record, String[] names) {
    @Nullable Object[] values = new Object[names.length];
    Arrays.setAll(values, i -> columns.getLong(record, WHOLES + i));
    return Fields.sharing(names, values);
  }

  /** Returns false for a message's id that is empty, long, or not ASCII. */
  private boolean packId(int record, String id) {
    boolean fits = !id.isEmpty() && id.length() <= ID_LONGS * CHARS_PER_LONG;
    for (int word = 0; fits && word < ID_LONGS; word++) {
      long chars = 0;
      int first = word * CHARS_PER_LONG;
      for (int i = Math.min(id.length(), first + CHARS_PER_LONG) - 1; i >= first; i--) {
        char next = id.charAt(i);
        fits &= next > 0 && next < 1 << CHAR_BITS;
        chars = chars << CHAR_BITS | next;
      }
      columns.setLong(record, ID + word, chars);
    }
    return fits;
  }

  private String unpackId(int record) {
    StringBuilder id = new StringBuilder();
    for (int word = 0; word < ID_LONGS; word++) {
      for (long chars = columns.getLong(record, ID + word); chars != 0; chars >>>= CHAR_BITS) {
        id.append((char) (chars & ((1 << CHAR_BITS) - 1)));
      }
    }
    return id.toString();
  }
}
