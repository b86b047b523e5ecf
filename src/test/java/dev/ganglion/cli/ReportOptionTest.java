package dev.ganglion.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What needs no browser; {@code BrowserTest} has the rest. */
class ReportOptionTest {
  @TempDir Path directory;
  private Path page;

  @BeforeEach
  void choosePage() {
    page = directory.resolve("report.html");
  }

  @Test
  void aReportChangesNoResult() throws IOException {
    Cli plain = Cli.run("run", "biowta", "--steps=900", "--json").ok();
    Cli reported =
        Cli.run("run", "biowta", "--steps=900", "--json", "--trace-step=9", "--report", page).ok();
    assertThat(reported.out()).isEqualTo(plain.out());
    assertThat(Files.readString(page))
        .contains("ganglion run biowta --steps=900 --json", "Copyright (c) 2022 Leon Sorokin");
  }

  @Test
  void aRunThatWouldPassFiveMegabytesIsThinnedToFit() throws IOException {
    // Each track could hold this many steps whole, but together they would take 5.5 MB.
    Cli.run("compare", "biowta", "--steps=262000", "--report", page).ok();
    assertThat(Files.size(page)).isBetween(1_000_000L, 5_000_000L);
    assertThat(data(page).at("/recording/tracks/0/layers/0/stride").asInt()).isEqualTo(2);
  }

  @Test
  void aResumedRunCountsFromItsCheckpoint() throws IOException {
    Path state = directory.resolve("state.ckpt");
    Cli.run("run", "biowta", "--steps=300", "--save", state).ok();
    Cli.run("run", "biowta", "--steps=200", "--resume", state, "--trace-step=400", "--report", page)
        .ok();
    assertThat(data(page).at("/recording/whole/range").toString()).isEqualTo("[300,500]");
    assertThat(data(page).get("figures").toString())
        .contains("iteration")
        .doesNotContain("closed form");
  }

  @Test
  void aPipeThatDivergesKeepsItsPageUnderAnotherName() throws IOException {
    Files.writeString(page, "the last good report");
    byte[] signal = "1e3\n-2e3\n5e2\n".repeat(300).getBytes(UTF_8);
    Cli cli = Cli.pipe(signal, "run", "biowta-plain", "-", "--normalize=none", "--report", page);
    assertThat(cli.code()).as(cli.err()).isEqualTo(Main.FAILED);
    assertThat(page).hasContent("the last good report");
    assertThat(data(directory.resolve("report.partial.html")).at("/recording/clock/end").asInt())
        .isPositive();
  }

  @Test
  void aReportNeverReplacesAnInput() throws IOException {
    Path signal = Files.writeString(directory.resolve("signal.csv"), "1\n2\n3\n");
    Cli.run("run", "biowta", signal, "--report", signal)
        .refused("--report would overwrite the signal");
    assertThat(signal).hasContent("1\n2\n3\n");
  }

  private static JsonNode data(Path file) throws IOException {
    String html = Files.readString(file);
    int start = html.indexOf('>', html.indexOf("id=\"data\"")) + 1;
    return new ObjectMapper().readTree(html.substring(start, html.indexOf("</script>", start)));
  }
}
