package dev.ganglion.signal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ganglion.InputException;
import dev.ganglion.internal.Message.Setting;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

/** One random signal in a random layout gives its samples and times, or advice that does. */
class RandomLayoutsTest {
  /** A column: its name, its unit, and its cell in each row. */
  private record Column(String name, String unit, IntFunction<String> cell) {}

  private Random random = new Random(0);

  @Property(seed = "12", tries = 400, shrinking = ShrinkingMode.OFF)
  void everyLayoutGivesTheCleanSignal(@ForAll long seed) {
    random = new Random(seed);
    int rows = pick(25, 60, 150);
    int width = pick(1, 1, 2, 4);
    int gapAt = random.nextBoolean() ? 2 + random.nextInt(rows - 3) : rows;
    long period = pick(1, 4, 250);
    long[] millis =
        IntStream.range(0, rows).mapToLong(i -> period * (i < gapAt ? i : i + 700)).toArray();
    double[][] signal = new double[rows][];
    for (int row = 0; row < rows; row++) {
      signal[row] = random.ints(width, -9999, 9999).mapToDouble(v -> v / 64.0).toArray();
    }
    String separator = pick(",", ";", "\t", ", ");
    boolean comma = separator.equals(";") && random.nextBoolean();
    int headerRows = random.nextInt(4);
    List<Column> columns = new ArrayList<>();
    for (int channel = 0; channel < width; channel++) {
      int c = channel;
      columns.add(new Column("ch" + c, pick("mV", "V", "g"), row -> "" + signal[row][c]));
    }
    int clock = random.nextInt(6);
    if (clock > 0) {
      columns.add(random.nextInt(width + 1), clock(clock, millis));
    }
    if (random.nextInt(4) == 0) {
      columns.add(
          random.nextInt(columns.size() + 1),
          new Column(pick("n", "packet"), "-", row -> "" + row));
    }
    String text = write(columns, rows, separator, comma, headerRows);

    SignalReader reader = new SignalReader();
    List<double[]> read;
    try {
      read = read(reader, text);
    } catch (InputException error) {
      read = read(following(error, reader), text);
    }

    boolean timed = clock > 2 || (clock > 0 && headerRows > 0);
    assertThat(read).as(text).hasSize(rows);
    for (int row = 0; row < rows; row++) {
      assertThat(read.get(row)).as(text).hasSize(width + 1).startsWith(signal[row]);
      if (timed) {
        assertThat(read.get(row)[width]).as(text).isEqualTo(millis[row] / 1000.0);
      }
    }
  }

  private Column clock(int kind, long[] millis) {
    long start = pick(0, 12_500);
    long unix = 1_700_000_000_000L;
    return switch (kind) {
      case 1 ->
          new Column(
              pick("Time", "t", "x"),
              "s",
              row -> BigDecimal.valueOf(start + millis[row], 3).toString());
      case 2 -> new Column(pick("Time", "t", "x"), "ms", row -> "" + (start + millis[row]));
      case 3 ->
          new Column(
              pick("stamp", "x"), "-", row -> BigDecimal.valueOf(unix + millis[row], 3).toString());
      case 4 -> new Column(pick("time", "x"), "-", row -> "" + (unix + millis[row]));
      default ->
          new Column(pick("date", "x"), "-", row -> "" + Instant.ofEpochMilli(unix + millis[row]));
    };
  }

  private String write(
      List<Column> columns, int rows, String separator, boolean comma, int headerRows) {
    List<List<String>> lines = new ArrayList<>();
    for (int left = pick(0, 0, 1, 3, 70); left > 0; left--) {
      lines.add(
          pick(
              List.of("Recording of 3 May"),
              List.of("Gain" + left, "" + random.nextInt(100)),
              List.of("Operator", "Kim"),
              List.of("# a remark"),
              List.of(""),
              List.of("Offset" + left + "=", "1", "2", "3")));
    }
    if (headerRows > 0 && random.nextInt(4) == 0) {
      lines.add(List.of("Counts"));
      lines.add(pick(List.of("8"), List.of("8", "3")));
      lines.add(List.of("End of header"));
    }
    if (headerRows == 0 && columns.size() > 1 && random.nextInt(4) == 0) {
      lines.add(List.of("" + rows));
    }
    if (headerRows == 3) {
      lines.add(columns.stream().map(column -> "device").toList());
    }
    if (headerRows > 0) {
      lines.add(
          columns.stream()
              .map(c -> c.name + (headerRows == 1 ? " (" + c.unit + ")" : ""))
              .toList());
    }
    String unit = pick("%s", "(%s)", "[%s]");
    if (headerRows > 1) {
      lines.add(columns.stream().map(column -> unit.formatted(column.unit)).toList());
    }
    for (int i = 0; i < rows; i++) {
      int row = i;
      lines.add(
          columns.stream().map(c -> c.cell.apply(row).replace('.', comma ? ',' : '.')).toList());
    }
    String quote = pick("", "", "\"");
    return lines.stream()
        .map(
            cells ->
                cells.stream()
                    .map(cell -> cell.matches("|#.*") ? cell : quote + cell + quote)
                    .collect(Collectors.joining(separator)))
        .collect(Collectors.joining(pick("\n", "\r\n")));
  }

  /** Returns each sample with its time appended. */
  private static List<double[]> read(SignalReader reader, String text) {
    List<double[]> rows = new ArrayList<>();
    try (SignalSource source = Sources.open(reader, text.getBytes(UTF_8))) {
      double[] sample = new double[source.width() + 1];
      while (source.next(sample)) {
        sample[source.width()] = source.seconds();
        rows.add(sample.clone());
      }
    } catch (InputException e) {
      e.addSuppressed(new IllegalArgumentException(text));
      throw e;
    }
    return rows;
  }

  /** Applies the first setting that the error names. */
  private static SignalReader following(InputException error, SignalReader reader) {
    List<Setting> named = new ArrayList<>();
    error.wording().text(setting -> "" + named.add(setting));
    Setting advice = named.stream().findFirst().orElseThrow(() -> error);
    return switch (advice.name()) {
      case "skip" -> reader.skip(Integer.parseInt(advice.value()));
      case "header" -> reader.header(advice.value().equals("yes"));
      case "decimal" -> reader.decimal(advice.value().equals("comma") ? ',' : '.');
      case "columns" -> reader.columns(List.of(advice.value().split(",")));
      default -> throw error;
    };
  }

  @SafeVarargs
  private <T> T pick(T... choices) {
    return choices[random.nextInt(choices.length)];
  }
}
