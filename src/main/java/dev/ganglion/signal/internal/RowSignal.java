package dev.ganglion.signal.internal;

import static dev.ganglion.internal.Message.setting;

import dev.ganglion.internal.Message;
import dev.ganglion.signal.Missing;
import dev.ganglion.signal.SignalSource;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The signal in the chosen columns of a file, with its gaps reported or bridged. */
public final class RowSignal implements SignalSource {
  private static final int MOST_STATES = 1000;
  private static final int SAMPLES_JUDGED = 32;

  // The places after the channels in a row of values.
  private static final int TRUTH = 0;
  private static final int TRIAL = 1;
  private static final int START = 2;
  private static final int END = 3;

  private final Rows rows;
  private final ColumnChoice choice;
  private final ReadOptions options;
  private final int[] columns;
  private final List<String> channels;
  private final double[] values;

  private final @Nullable GapBridge bridge;
  private final Map<Object, Integer> states = new HashMap<>();
  private final List<String> stateNames = new ArrayList<>();
  private final List<double[]> firstSamples = new ArrayList<>();
  private long samples;
  private long gaps;
  private String firstGap = "";
  private String trialName = "";
  private int trial;
  private boolean ended;

  public RowSignal(Rows rows) {
    this.rows = rows;
    options = rows.options;
    choice = new ColumnChoice(rows, options);
    columns = choice.channels;
    channels =
        choice.mixed
            ? List.of("mix")
            : IntStream.of(columns).mapToObj(c -> rows.columns.get(c).name()).toList();
    values = new double[columns.length + END + 1];
    values[columns.length + TRUTH] = -1;
    boolean bridged = options.missing == Missing.HOLD || options.missing == Missing.LINEAR;
    bridge = bridged ? new GapBridge(columns.length, options.missing == Missing.LINEAR) : null;
  }

  @Override
  public boolean next(double[] sample) {
    boolean guessed = options.columns.isEmpty() && !rows.audio && columns.length > 1;
    if (!(bridge == null ? readRow() : readBridged(bridge))) {
      if (samples == 0) {
        throw rows.error("has no samples");
      }
      if (guessed
          && columns.length >= Math.max(ColumnChoice.FEWEST_TO_LOOK_TRANSPOSED, samples + 1)) {
        rows.notice(
            "has more channels (%s) than samples (%s); if time runs along the rows, transpose it",
            columns.length, samples);
      }
      return false;
    }
    if (samples++ < SAMPLES_JUDGED && guessed) {
      firstSamples.add(values.clone());
      if (samples == SAMPLES_JUDGED) {
        tellOfRisingChannel();
      }
    }
    if (choice.mixed) {
      sample[0] = 0;
      for (int channel = 0; channel < columns.length; channel++) {
        sample[0] += values[channel] / columns.length;
      }
    } else {
      System.arraycopy(values, 0, sample, 0, columns.length);
    }
    return true;
  }

  /** It may be a ramp, or a clock that came down a pipe too slowly to be judged. */
  private void tellOfRisingChannel() {
    IntStream.range(0, columns.length)
        .filter(c -> Rows.risesEvenly(firstSamples.stream().mapToDouble(row -> row[c]).toArray()))
        .findFirst()
        .ifPresent(
            c ->
                rows.notice(
                    "column %s rises evenly, as time does, but is taken as a signal; see %s",
                    Cells.quoted(channels.get(c)), setting("columns")));
    firstSamples.clear();
  }

  private boolean readBridged(GapBridge bridge) {
    double[] ready = bridge.poll();
    for (; ready == null && !ended; ready = bridge.poll()) {
      if (bridge.isFull()) {
        throw rows.rowError(
            "the gap is too long to bridge; use %s or skip", setting("missing", "zero"));
      }
      if (readRow()) {
        bridge.add(values);
      } else {
        bridge.finish();
      }
    }
    if (ready != null) {
      System.arraycopy(ready, 0, values, 0, values.length);
    } else if (!bridge.isEmpty()) {
      throw rows.error("a channel has no value to fill its gaps from");
    }
    return ready != null;
  }

  private boolean readRow() {
    while (!ended && rows.next()) {
      advanceClock();
      long gapsBefore = gaps;
      for (int channel = 0; channel < columns.length; channel++) {
        double value = rows.number(columns[channel]);
        values[channel] = Double.isFinite(value) ? value : gap(columns[channel]);
      }
      if (gaps == gapsBefore || options.missing != Missing.SKIP) {
        values[columns.length + TRUTH] = hasTruth() ? readTruth() : -1;
        values[columns.length + TRIAL] = trial;
        values[columns.length + START] = rows.clock.start;
        values[columns.length + END] = rows.clock.end;
        return true;
      }
    }
    if (!ended && gaps > 0) {
      rows.notice("missing values: %s, the first at %s", gaps, firstGap);
    }
    ended = true;
    return false;
  }

  private void advanceClock() {
    String name =
        choice.trials < 0 || Cells.isAbsent(rows.text(choice.trials))
            ? trialName
            : rows.text(choice.trials);
    boolean newTrial = !name.equals(trialName) && !trialName.isEmpty();
    trialName = name;
    trial += newTrial ? 1 : 0;
    Message notice = rows.clock.advance(rows.stamp(), newTrial);
    if (notice != null) {
      options.notices.accept(Message.of("%s: %s", rows.place(), notice));
    }
  }

  private double gap(int column) {
    if (options.missing == Missing.ERROR) {
      throw rows.rowError(
          "%s. To bridge gaps, use %s, linear, zero or skip.",
          rows.fault(column), setting("missing", "hold"));
    }
    firstGap = gaps++ == 0 ? rows.place() : firstGap;
    return options.missing == Missing.ZERO ? 0 : Double.NaN;
  }

  private int readTruth() {
    int column = choice.truth;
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
      throw rows.rowError(
          "column %s has more than %s different values, so it cannot hold the true states",
          Cells.quoted(rows.columns.get(column).name()), MOST_STATES);
    }
    states.put(key, stateNames.size());
    stateNames.add(numeric ? Cells.of(number) : Cells.printable(rows.text(column)));
    return stateNames.size() - 1;
  }

  @Override
  public List<String> channels() {
    return channels;
  }

  @Override
  public boolean hasTruth() {
    return choice.truth >= 0;
  }

  @Override
  public int truth() {
    return (int) values[columns.length + TRUTH];
  }

  @Override
  public int trial() {
    return (int) values[columns.length + TRIAL];
  }

  @Override
  public double seconds() {
    return values[columns.length + START];
  }

  @Override
  public double endSeconds() {
    return values[columns.length + END];
  }

  @Override
  public List<String> stateNames() {
    return Collections.unmodifiableList(stateNames);
  }

  @Override
  public OptionalDouble sampleRate() {
    return rows.clock.rate > 0 ? OptionalDouble.of(rows.clock.rate) : OptionalDouble.empty();
  }

  @Override
  public OptionalLong length() {
    return options.missing == Missing.ERROR ? rows.length : OptionalLong.empty();
  }

  @Override
  public void close() {
    rows.close();
  }
}
