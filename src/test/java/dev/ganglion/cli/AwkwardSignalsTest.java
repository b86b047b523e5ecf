package dev.ganglion.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ganglion.circuit.Circuit;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Every shipped circuit with inputs gives a finite row for each sample, and never hangs. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class AwkwardSignalsTest {
  private static final List<String> SIGNALS =
      List.of("zeros", "constant", "silence", "outlier", "single", "short");

  /** The cases, as in "oja outlier", that must end in a clear error instead. */
  private static final Set<String> DIVERGING =
      Set.of(
          "subspace constant",
          "subspace silence",
          "subspace outlier",
          "whitening constant",
          "whitening silence",
          "whitening outlier",
          "sparse-coding outlier",
          "predictive-coding outlier");

  private static final int EVERY = 97;

  @TempDir Path directory;

  static Stream<Arguments> cases() {
    return Circuit.shippedNames().stream()
        .filter(name -> Circuit.shipped(name).inputWidth() > 0)
        .flatMap(name -> SIGNALS.stream().map(signal -> Arguments.of(name, signal)));
  }

  private static String row(String value, int width) {
    return String.join(",", Collections.nCopies(width, value)) + "\n";
  }

  private static String table(String signal, int width) throws IOException {
    List<String> values =
        Files.readAllLines(Path.of("src/test/resources/expected/signal.csv")).stream()
            .skip(1)
            .map(line -> line.split(",", -1)[0])
            .toList();
    StringBuilder rows = new StringBuilder();
    for (int k = 0; k < 1000 * width; k++) {
      rows.append(values.get(k % values.size())).append((k + 1) % width == 0 ? '\n' : ',');
    }
    String sound = rows.toString();
    return switch (signal) {
      case "zeros" -> row("0", width).repeat(2000);
      case "constant" -> row("7.5", width).repeat(2000);
      case "silence" -> row("0", width).repeat(1_000_000 / width / width) + sound;
      case "outlier" -> sound + row("1e9", width) + sound;
      case "single" -> row("0.5", width);
      default -> row("0.5", width) + row("-2", width);
    };
  }

  @ParameterizedTest
  @MethodSource("cases")
  void hasItsOneOutcome(String circuit, String signal) throws IOException {
    Circuit shipped = Circuit.shipped(circuit);
    String table = table(signal, shipped.inputWidth());
    Path file = Files.writeString(directory.resolve(signal), table);
    // The long silence takes seconds, so it runs once and prints a few of its rows.
    int every = signal.equals("silence") ? EVERY : 1;
    String shown =
        shipped.output().orElse(shipped.populations().get(shipped.populations().size() - 1).name());
    for (Object source : every == 1 ? List.of(file, "-") : List.of(file)) {
      Cli result =
          Cli.pipe(
              table.getBytes(UTF_8),
              "run",
              circuit,
              source,
              "--out=-",
              "--record",
              shown,
              "--every",
              every,
              "--header=no",
              "--separator=comma");
      assertThat(result.out()).doesNotContain("NaN", "Infinity");
      if (DIVERGING.contains(circuit + " " + signal)) {
        assertThat(result.code()).as(result.err()).isEqualTo(Main.FAILED);
        assertThat(result.err()).containsPattern("(?m)^step \\d+: .*(became|settle)");
      } else {
        assertThat(result.ok().out().lines().count() - 1)
            .isEqualTo((table.lines().count() + every - 1) / every);
      }
    }
  }
}
