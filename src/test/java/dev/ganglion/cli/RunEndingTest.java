package dev.ganglion.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ganglion.engine.Checkpoint;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** However a run ends, no good file is lost. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class RunEndingTest {
  private static final int TERMINATED = 143;

  @TempDir Path directory;
  private final List<Process> processes = new ArrayList<>();
  private List<String> wrapper = List.of();
  private Path good;
  private Path checkpoint;

  @BeforeEach
  void writeAGoodFile() throws IOException {
    good = Files.writeString(directory.resolve("out.csv"), "good");
    checkpoint = directory.resolve("state.ckpt");
  }

  @AfterEach
  void endProcesses() {
    processes.forEach(Process::destroyForcibly);
  }

  private Process start(Object... args) throws IOException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    List<String> command = new ArrayList<>(List.of(java, "-XX:TieredStopAtLevel=1", "-cp"));
    command.addAll(List.of(System.getProperty("java.class.path"), Main.class.getName(), "run"));
    Stream.of(args).map(String::valueOf).forEach(command::add);
    command.addAll(0, wrapper);
    Process process = new ProcessBuilder(command).start();
    processes.add(process);
    return process;
  }

  private List<String> files() throws IOException {
    try (Stream<Path> files = Files.list(directory)) {
      return files.map(file -> file.getFileName().toString()).toList();
    }
  }

  @Test
  void aDivergingRunExitsWith3AndReplacesNothing() throws IOException {
    Cli result = Cli.run("run", "oja", "--set=rate=100", "--out", good, "--save", checkpoint);
    assertThat(result.code()).isEqualTo(Main.FAILED);
    assertThat(result.err()).containsPattern("step \\d+: ").doesNotContain("Exception");
    assertThat(good).hasContent("good");
    assertThat(files()).containsExactlyInAnyOrder("out.csv", "out.partial.csv");
    assertThat(Tables.read(directory.resolve("out.partial.csv")).length).isPositive();
  }

  @Test
  void noOutputMayBeAnInput() throws IOException {
    Path signal = Files.writeString(directory.resolve("in.csv"), "1\n5\n2\n");
    for (String option : List.of("--out=", "--save=", "--segments=", "--record=z=")) {
      Cli.run("run", "biowta", signal, option + signal).refused("would overwrite the signal");
    }
    assertThat(signal).hasContent("1\n5\n2\n");
  }

  @Test
  void whatCameThroughAPipeBeforeABadValueIsKeptAside() {
    byte[] input = "y\n1\n5\n2\nNaN\n".getBytes(UTF_8);
    for (String name : List.of("out.partial.csv", "out.partial2.csv")) {
      Cli.pipe(input, "run", "biowta", "-", "--out", good, "--save", checkpoint)
          .refused("standard input:5", name);
      assertThat(Tables.read(directory.resolve(name)).length).isEqualTo(3);
    }
    assertThat(Checkpoint.read(directory.resolve("state.partial.ckpt")).steps()).isEqualTo(3);
    assertThat(good).hasContent("good");
    assertThat(checkpoint).doesNotExist();
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void aLivePipeIsAnsweredAtOnceAndSavedWhenInterruptedWhileItWaits() throws Exception {
    Process process = start("biowta", "-", "--out=-", "--save", checkpoint, "--record=w=" + good);
    Writer samples = process.outputWriter();
    BufferedReader rows = process.inputReader();
    samples.append("0.5\n").flush();
    assertThat(rows.readLine()).isEqualTo("t,label,z0,z1");
    for (int t = 0; t < 3; t++) {
      assertThat(rows.readLine()).startsWith(t + ",");
      samples.append(t + ".25\n").flush();
    }
    assertThat(rows.readLine()).startsWith("3,");
    process.toHandle().destroy();

    assertThat(process.waitFor()).isEqualTo(TERMINATED);
    assertThat(Checkpoint.read(checkpoint).steps()).isEqualTo(4);
    assertThat(Tables.read(directory.resolve("out.partial.csv")).length).isEqualTo(4);
    assertThat(good).hasContent("good");
    assertThat(files()).hasSize(3);
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void anInterruptSavesExactlyTheStepsThatWereWritten() throws Exception {
    Process process = start("biowta", "--steps=1e12", "--out=-", "--save", checkpoint);
    BufferedReader rows = process.inputReader();
    assertThat(rows.readLine()).startsWith("t,");
    process.toHandle().destroy();
    long written = rows.lines().count();
    assertThat(process.waitFor()).isEqualTo(TERMINATED);
    assertThat(Checkpoint.read(checkpoint).steps()).isEqualTo(written);
  }

  @ParameterizedTest
  @ValueSource(strings = {"npy", "csv"})
  @EnabledOnOs(OS.LINUX)
  void aFileThatOutgrowsItsLimitKeepsWholeRowsAndTheOthersGoOn(String kind) throws Exception {
    Path big = directory.resolve("big." + kind);
    wrapper = List.of("bash", "-c", "ulimit -f 200; exec \"$@\"", "bash");
    Process process =
        start("biowta", "--steps=9000", "--out", big, "--segments", good, "--save", checkpoint);
    assertThat(process.errorReader().lines()).contains(big + ": File too large");
    assertThat(process.waitFor()).isEqualTo(Main.BAD_INPUT);
    assertThat(Checkpoint.read(checkpoint).steps()).isEqualTo(9000);
    double[][] segments = Tables.read(good);
    assertThat(segments[segments.length - 1][1]).isEqualTo(9000);

    Path partial = directory.resolve("big.partial." + kind);
    String whole = Cli.run("run", "biowta", "--steps=9000", "--out=-").ok().out();
    assertThat(big).doesNotExist();
    assertThat(Files.size(partial)).isBetween(204_700L, 204_800L);
    if (kind.equals("csv")) {
      assertThat(whole).startsWith(Files.readString(partial));
      assertThat(Files.readString(partial)).endsWith("\n");
    } else {
      long rows = (Files.size(partial) - 128) / 32;
      assertThat(Files.size(partial)).isEqualTo(128 + 32 * rows);
      assertThat(Files.readString(partial, ISO_8859_1)).contains("'shape': (" + rows + ", 4)");
    }
  }

  @Test
  void aTraceStepPastTheEndCostsOnlyTheTrace() throws IOException {
    Path labels = directory.resolve("labels.csv");
    Cli.pipe(
            "1\n5\n2\n".getBytes(UTF_8),
            "run",
            "biowta",
            "-",
            "--out",
            labels,
            "--save",
            checkpoint,
            "--trace-step=9",
            "--trace",
            good)
        .refused("cannot trace step 9");
    assertThat(Tables.read(labels).length).isEqualTo(3);
    assertThat(Checkpoint.read(checkpoint).steps()).isEqualTo(3);
    assertThat(good).hasContent("good");
  }

  @Test
  void aClosedOutputEndsTheRunQuietly() throws Exception {
    Process process = start("reward-stdp", "--steps=1e12", "--out=-");
    assertThat(process.inputReader().readLine()).isEqualTo("t,neuron");
    process.getInputStream().close();
    assertThat(process.errorReader().lines()).isEmpty();
    assertThat(process.waitFor()).isZero();
  }
}
