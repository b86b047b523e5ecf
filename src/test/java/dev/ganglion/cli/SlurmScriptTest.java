package dev.ganglion.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@EnabledOnOs({OS.LINUX, OS.MAC})
class SlurmScriptTest {
  private static final String AWKWARD = "it's \"$(echo x)\" `y` %j *\\\r\n#SBATCH --hold";

  @TempDir Path dir;

  private static String output(ProcessBuilder command) throws IOException, InterruptedException {
    Process process = command.redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
    return output;
  }

  @Test
  void anyTextIsOneWordOnOneLine() throws IOException, InterruptedException {
    for (String word : List.of("", "plain", "a b", "'", "~", "!x", "\t1", AWKWARD)) {
      String quoted = SlurmScript.quoted(word);
      assertThat(quoted).doesNotContain("\n", "\r");
      assertThat(output(new ProcessBuilder("bash", "-c", "printf '<%s>' " + quoted)))
          .isEqualTo("<" + word + ">");
    }
  }

  @Test
  void anArrayPastSlurmsUsualLimitGetsANotice() {
    for (int jobs : List.of(1000, 1001)) {
      Cli cli =
          Cli.run(
                  "sweep",
                  "subspace",
                  "--vary=tau=0.1:1",
                  "--trials=2000",
                  "--rank=subspaceError",
                  "--slurm=-",
                  "--jobs",
                  jobs)
              .ok();
      assertThat(cli.err().contains("MaxArraySize")).isEqualTo(jobs > 1000);
      assertThat(cli.out()).contains("--rank=subspaceError -- subspace");
    }
  }

  @Test
  void theJobsAndTheMergeGiveTheResultOfOneMachine() throws IOException, InterruptedException {
    Path signal = dir.resolve(AWKWARD + ".csv");
    Cli.run("generate", "--samples=500", "--out", signal).ok();
    List<Object> search =
        List.of(
            "sweep",
            "biowta-plain",
            signal,
            "--vary",
            "rate=0.01:0.1",
            "--vary=order=1,2",
            "--trials=3",
            "--runs=2");
    Path script = dir.resolve("job.sh");
    Path results = dir.resolve(AWKWARD + ".jsonl");
    Path whole = dir.resolve("whole.jsonl");
    run(search, "--results", whole);
    run(search, "--results", results, "--slurm", script, "--jobs=2", "--rank=mean");
    assertThat(results).doesNotExist();
    List<String> lines = Files.readAllLines(script);
    assertThat(lines)
        .contains("#SBATCH --array=1-2")
        .noneMatch(line -> line.startsWith("#SBATCH --hold"));

    for (String task : List.of("1", "2")) {
      ProcessBuilder job = new ProcessBuilder("bash", script.toString());
      job.environment().put("SLURM_ARRAY_TASK_ID", task);
      job.environment().put("JAVA_OPTS", "-XX:TieredStopAtLevel=1 -Xmx200m");
      output(job);
    }
    String merge =
        lines.stream().filter(line -> line.contains("ganglion merge")).findFirst().orElseThrow();
    String words =
        output(new ProcessBuilder("bash", "-c", merge.replaceFirst("# +ganglion", "printf '%s|'")));
    assertThat(run(List.of((Object[]) words.split("\\|"))).out()).contains("ranked by mean");
    assertThat(results).hasSameBinaryContentAs(whole);
  }

  private static Cli run(List<Object> first, Object... more) {
    List<Object> all = new ArrayList<>(first);
    all.addAll(List.of(more));
    return Cli.run(all.toArray()).ok();
  }
}
