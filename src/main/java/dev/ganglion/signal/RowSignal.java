package dev.ganglion.signal;

import dev.ganglion.InputException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** The signal in the chosen columns of a file, with its gaps reported or bridged. */
final class RowSignal implements SignalSource {
  private static final int MOST_STATES = 1000;

  private final Rows rows;
  private final ColumnChoice choice;
  private final SignalReader options;
  private final int[] columns;
  private final List<String> channels;
  private final double[] values;
  private final @Nullable GapBridge bridge;
  private final Map<Object, Integer> states = new HashMap<>();
  private final List<String> stateNames = new ArrayList<>();
  private final Doubts doubts;
  private int truth = -1;
  private long gaps;
  private boolean started;
  private boolean ended;

  RowSignal(Rows rows, ColumnChoice choice, SignalReader options) {
    this.rows = rows;
    this.choice = choice;
    this.options = options;
    columns = choice.channels().stream().mapToInt(Integer::intValue).toArray();
    List<Rows.Column> all = rows.columns();
    channels =
        choice.mixed()
            ? List.of("mix")
            : choice.channels().stream().map(column -> all.get(column).name()).toList();
    values = new double[columns.length];
    boolean guessed = options.columns.isEmpty() && !rows.isAudio();
    doubts = new Doubts(rows.name(), guessed ? channels : List.of(), options.notices);
    boolean bridged = options.missing == Missing.HOLD || options.missing == Missing.LINEAR;
    bridge = bridged ? new GapBridge(columns.length, options.missing == Missing.LINEAR) : null;
  }

  @Override
  public boolean next(double[] sample) {
    if (!(bridge == null ? readRow() : readBridged(bridge))) {
      if (!started) {
        throw new InputException(rows.name() + ": has no samples");
      }
      doubts.finish();
      return false;
    }
    started = true;
    doubts.add(values);
    if (choice.mixed()) {
      sample[0] = 0;
      for (double value : values) {
        sample[0] += value / values.length;
      }
    } else {
      System.arraycopy(values, 0, sample, 0, values.length);
    }
    return true;
  }

  private boolean readBridged(GapBridge bridge) {
    GapBridge.Sample ready = bridge.poll();
    while (ready == null && !ended) {
      if (bridge.isFull()) {
        throw new InputException(
            rows.place() + ": the gap is too long to bridge; use --missing zero or skip");
      }
      if (readRow()) {
        bridge.add(values, truth);
      } else {
        bridge.finish();
      }
      ready = bridge.poll();
    }
    if (ready == null) {
      if (!bridge.isEmpty()) {
        throw new InputException(rows.name() + ": a channel has no value to fill its gaps from");
      }
      return false;
    }
    System.arraycopy(ready.values, 0, values, 0, values.length);
    truth = ready.truth;
    return true;
  }

  private boolean readRow() {
    while (!ended && rows.next()) {
      long gapsBefore = gaps;
      for (int channel = 0; channel < columns.length; channel++) {
        double value = rows.number(columns[channel]);
        values[channel] = Double.isFinite(value) ? value : gap(columns[channel]);
      }
      if (gaps == gapsBefore || options.missing != Missing.SKIP) {
        truth = hasTruth() ? readTruth() : -1;
        return true;
      }
    }
    if (!ended && gaps > 0) {
      options.notices.accept(rows.name() + ": missing values: " + gaps);
    }
    ended = true;
    return false;
  }

  private double gap(int column) {
    if (options.missing == Missing.ERROR) {
      throw new InputException(
          "%s: %s. To bridge gaps, use --missing hold, linear, zero or skip."
              .formatted(rows.place(), rows.fault(column)));
    }
    gaps++;
    return options.missing == Missing.ZERO ? 0 : Double.NaN;
  }

  private int readTruth() {
    int column = choice.truth();
    double number = rows.number(column);
    boolean numeric = Double.isFinite(number);
    if (!numeric && Cells.isAbsent(rows.text(column))) {
      gap(column);
      return -1;
    }
    Object key = numeric ? Double.valueOf(number + 0.0) : Cells.key(rows.text(column));
    Integer known = states.get(key);
    if (known != null) {
      return known;
    }
    if (states.size() == MOST_STATES) {
      throw new InputException(
          "%s: column %s has more than %s different values, so it cannot hold the true states"
              .formatted(
                  rows.place(), Cells.quoted(rows.columns().get(column).name()), MOST_STATES));
    }
    states.put(key, stateNames.size());
    stateNames.add(numeric ? CsvWriter.number(number) : Cells.printable(rows.text(column)));
    return stateNames.size() - 1;
  }

  @Override
  public List<String> channels() {
    return channels;
  }

  @Override
  public boolean hasTruth() {
    return choice.truth() >= 0;
  }

  @Override
  public int truth() {
    return truth;
  }

  @Override
  public List<String> stateNames() {
    return Collections.unmodifiableList(stateNames);
  }

  @Override
  public OptionalDouble sampleRate() {
    return options.sampleRate > 0 ? OptionalDouble.of(options.sampleRate) : rows.sampleRate();
  }

  @Override
  public OptionalLong length() {
    return options.missing == Missing.ERROR ? rows.length() : OptionalLong.empty();
  }

  @Override
  public void close() {
    rows.close();
  }
}
