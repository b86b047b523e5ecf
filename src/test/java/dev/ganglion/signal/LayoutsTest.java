package dev.ganglion.signal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Files that look like instruments' exports give their channels and times with no option. */
class LayoutsTest {
  private static final Pattern FIELD = Pattern.compile("\\{(\\w+)}");
  private static final LocalDateTime START = LocalDateTime.of(2024, 2, 1, 23, 59, 59);

  static Stream<Arguments> layouts() throws IOException {
    String all = Files.readString(Path.of("src/test/resources/tables/layouts.txt"));
    return Stream.of(all.replace('⇥', '\t').split("\n== "))
        .skip(1)
        .flatMap(
            layout ->
                Stream.of(6, 40, 300)
                    .map(rows -> Arguments.of(layout.split(" \\| ")[0], rows, layout)));
  }

  @ParameterizedTest(name = "{0}, {1} rows")
  @MethodSource("layouts")
  void givesItsChannelsAndTimes(String name, int rows, String layout) {
    List<String> lines = layout.lines().toList();
    String[] expected = lines.get(0).split(" \\| ");
    List<String> channels = List.of(expected[1].split(";"));
    double rate =
        expected[2].startsWith("1/")
            ? 1 / Double.parseDouble(expected[2].substring(2))
            : Double.parseDouble(expected[2]);
    Random random = new Random(name.hashCode());
    double[][] samples = new double[rows][];
    StringBuilder text = new StringBuilder();
    lines.subList(1, lines.size() - 1).forEach(line -> text.append(line).append('\n'));
    for (int i = 0; i < rows; i++) {
      int row = i;
      samples[row] =
          random.ints(channels.size(), -9999, 9999).mapToDouble(v -> v / 100.0).toArray();
      text.append(
              FIELD
                  .matcher(lines.get(lines.size() - 1))
                  .replaceAll(field -> field(field.group(1), row, samples[row])))
          .append('\n');
    }

    try (SignalSource source = Sources.open(new SignalReader(), text.toString().getBytes(UTF_8))) {
      assertThat(source.channels()).isEqualTo(channels);
      assertThat(source.sampleRate().orElse(0)).isCloseTo(rate, within(1e-5 * rate));
      double[] sample = new double[channels.size()];
      for (int row = 0; row < rows; row++) {
        assertThat(source.next(sample)).isTrue();
        assertThat(sample).containsExactly(samples[row]);
        if (rate > 0) {
          assertThat(source.seconds()).isCloseTo(row / rate, within(1e-4 / rate));
        }
      }
      assertThat(source.next(sample)).isFalse();
    }
  }

  private static String field(String name, int row, double[] sample) {
    return switch (name) {
      case "a", "b", "c", "d" -> "" + sample[name.charAt(0) - 'a'];
      case "i" -> "" + row;
      case "n" -> "" + (row + 1);
      case "wrap" -> "" + (row + 253) % 256;
      case "tenth" -> "" + (row / 3 + 1);
      case "digit" -> "" + row % 3;
      case "s" -> BigDecimal.valueOf(row, 2).toString();
      case "ms" -> "" + 10 * row;
      case "unix" -> BigDecimal.valueOf(160_000_000_000L + row, 2).toString();
      case "unixms" -> "" + (1_600_000_000_000L + 10 * row);
      case "date" -> format("uuuu-MM-dd", START.plusNanos(10_000_000L * row));
      case "clock" -> format("HH:mm:ss.SSS", START.plusNanos(10_000_000L * row));
      case "elapsed" -> format("m:ss.SSS", START.plusNanos(10_000_000L * (row + 100)));
      case "day" -> format("uuuu-MM-dd", START.plusDays(row));
      case "minute" -> format("uuuu-MM-dd HH:mm:ss", START.plusMinutes(row));
      case "american" -> format("MM/dd/uu hh:mm:ss a", START.plusMinutes(row - 150));
      case "european" -> format("dd.MM.uuuu;HH:mm", START.plusMinutes(row - 150));
      default -> throw new IllegalArgumentException(name);
    };
  }

  private static String format(String pattern, LocalDateTime time) {
    return DateTimeFormatter.ofPattern(pattern, Locale.US).format(time);
  }
}
