package dev.ganglion.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ganglion.engine.Checkpoint;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Each output of a piped run fails in turn, and the others are kept whole. */
@EnabledOnOs(OS.LINUX)
class FailingOutputsTest {
  private static final int SAMPLES = 300;
  private static final Map<String, String> FILES =
      Map.of(
          "--out=",
          "o.npy",
          "--record=w=",
          "w.csv",
          "--segments=",
          "s.csv",
          "--trace=",
          "t.csv",
          "--report=",
          "r.html",
          "--save=",
          "c.ckpt");

  @TempDir Path directory;

  static Stream<Arguments> cases() {
    return FILES.keySet().stream()
        .sorted()
        .flatMap(
            option -> Stream.of(0, SAMPLES / 2, SAMPLES).map(when -> Arguments.of(option, when)));
  }

  static Stream<String> options() {
    return FILES.keySet().stream().sorted();
  }

  @ParameterizedTest
  @MethodSource("cases")
  void itsDirectoryVanishes(String option, int when) throws IOException {
    Path doomed = Files.createDirectory(directory.resolve("doomed"));
    Runnable vanish =
        () -> assertThat(doomed.toFile().renameTo(directory.resolve("gone").toFile())).isTrue();
    check(option, doomed.resolve(FILES.get(option)), when, vanish);
  }

  /** The device refuses the first bytes that an output writes, whenever it has some. */
  @ParameterizedTest
  @MethodSource("options")
  void itsDeviceIsFull(String option) throws IOException {
    check(option, Path.of("/dev/full"), 0, () -> {});
  }

  @Test
  void otherCommandsKeepTheirResultsWhenTheReportFails() {
    Path out = directory.resolve("o.csv");
    assertThat(
            Cli.run("compare", "oja", "--steps=9", "--out", out, "--report=/dev/full")
                .refused("/dev/full")
                .out())
        .contains("They agree");
    assertThat(Tables.read(out).length).isEqualTo(9);
    Cli study =
        Cli.run(
            "reproduce",
            "weights",
            "--signals=1",
            "--samples=100",
            "--closed-form",
            "--out",
            out,
            "--report=/dev/full");
    assertThat(study.refused("/dev/full").out()).contains("mean score");
    assertThat(out).content().contains("\"groups\"");
  }

  private void check(String victim, Path target, int when, Runnable sabotage) throws IOException {
    List<String> args =
        new ArrayList<>(
            List.of(
                "run",
                "biowta",
                "-",
                "--engine=interpreted",
                "--save-every=50",
                "--trace-step=150"));
    FILES.forEach(
        (option, file) ->
            args.add(option + (option.equals(victim) ? target : directory.resolve(file))));
    ByteArrayOutputStream messages = new ByteArrayOutputStream();
    int code =
        Main.execute(samples(when, sabotage), messages, messages, args.toArray(String[]::new));

    assertThat(code).as(messages.toString(UTF_8)).isEqualTo(Main.BAD_INPUT);
    assertThat(messages.toString(UTF_8)).contains(target + ": ").doesNotContain("internal error");
    FILES.forEach(
        (option, file) -> {
          if (!option.equals(victim)) {
            assertWhole(directory.resolve(file));
          }
        });
  }

  private static void assertWhole(Path file) {
    switch (file.getFileName().toString()) {
      case "c.ckpt" -> assertThat(Checkpoint.read(file).steps()).isEqualTo(SAMPLES);
      case "r.html" -> assertThat(file).content(UTF_8).contains("</html>");
      case "t.csv" -> assertThat(Tables.read(file).length).isGreaterThan(1);
      case "s.csv" ->
          assertThat(Stream.of(Tables.read(file)).mapToDouble(row -> row[1] - row[0]).sum())
              .isEqualTo(SAMPLES);
      default ->
          assertThat(
                  Cli.run("run", "oja", file, "--columns=1", "--json")
                      .ok()
                      .json()
                      .get("steps")
                      .asInt())
              .isEqualTo(SAMPLES);
    }
  }

  /** A live pipe that gives a line at a time, and acts before the one after so many samples. */
  private static InputStream samples(int when, Runnable action) {
    return new InputStream() {
      private int given = -1;

      @Override
      public int read() {
        throw new UnsupportedOperationException();
      }

      @Override
      public int read(byte[] bytes, int offset, int length) {
        // The outputs are opened once the header and the first rows have shown the layout.
        if (given == Math.max(when, 5)) {
          action.run();
        }
        String line = given++ < 0 ? "y\n" : Math.sin(given * given) + "\n";
        System.arraycopy(line.getBytes(UTF_8), 0, bytes, offset, line.length());
        return given > SAMPLES ? -1 : line.length();
      }
    };
  }
}
