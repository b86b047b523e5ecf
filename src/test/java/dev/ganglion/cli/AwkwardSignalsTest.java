package dev.ganglion.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ganglion.circuit.Circuit;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Every shipped circuit with inputs gives finite output or a clear error, and never hangs. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class AwkwardSignalsTest {
  private static final String LONG = "silence";
  private static final Map<String, String> SIGNALS = new TreeMap<>();

  @TempDir static Path directory;

  @BeforeAll
  static void writeSignals() throws IOException {
    List<String> lines = Files.readAllLines(Path.of("src/test/resources/expected/signal.csv"));
    String sound = String.join("\n", lines.subList(1, 1001)).replaceAll(",\\d", "") + "\n";
    SIGNALS.put("zeros", "0\n".repeat(2000));
    SIGNALS.put("constant", "7.5\n".repeat(2000));
    SIGNALS.put(LONG, "0\n".repeat(1_000_000) + sound);
    SIGNALS.put("outlier", sound + "1e9\n" + sound);
    SIGNALS.put("single", "0.5\n");
    SIGNALS.put("short", "0.5\n-2\n");
    for (Map.Entry<String, String> signal : SIGNALS.entrySet()) {
      Files.writeString(directory.resolve(signal.getKey()), signal.getValue());
    }
  }

  static Stream<Arguments> cases() {
    return Circuit.shippedNames().stream()
        .filter(name -> Circuit.shipped(name).inputWidth() > 0)
        .flatMap(name -> SIGNALS.keySet().stream().map(signal -> Arguments.of(name, signal)));
  }

  @ParameterizedTest
  @MethodSource("cases")
  void givesFiniteOutputOrAClearError(String circuit, String signal) throws IOException {
    Path file = directory.resolve(signal);
    if (signal.equals(LONG)) {
      // It takes seconds, so it runs once and prints a few of its rows.
      check(Cli.run("run", circuit, file, "--out=-", "--every=97"));
    } else {
      check(Cli.run("run", circuit, file, "--out=-"));
      check(Cli.pipe(Files.readAllBytes(file), "run", circuit, "-", "--out=-"));
    }
  }

  private static void check(Cli result) {
    assertThat(result.out() + result.err()).doesNotContain("Exception", "internal error");
    assertThat(result.out()).doesNotContain("NaN", "Infinity");
    if (result.code() == Main.DONE) {
      assertThat(Tables.parse(result.out()).length).isPositive();
    } else {
      assertThat(result.code()).as(result.err()).isEqualTo(Main.FAILED);
      assertThat(result.err()).containsPattern("(?m)^step \\d+: .*(became|settle)");
    }
  }
}
