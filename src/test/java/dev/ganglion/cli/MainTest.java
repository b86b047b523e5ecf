package dev.ganglion.cli;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class MainTest {
  @Test
  void helpHasExamplesAndReachesEveryCommand() {
    assertThat(Cli.run("--help").ok().out()).contains("Examples:", "completion", "Exit codes");
    assertThat(Cli.run("completion", "--help").ok().out()).contains("ganglion completion");
  }

  @Test
  void printsItsVersion() {
    assertThat(Cli.run("--version").ok().out()).startsWith("ganglion ");
  }

  @Test
  void badUsageSuggestsTheNearestName() {
    Cli.run().refused("Usage:");
    Cli.run("completon").refused("did you mean \"completion\"");
    Cli.run("completion", "--hepl").refused("did you mean \"--help\"");
  }

  @Test
  void printsACompletionScript() {
    assertThat(Cli.run("completion").ok().out()).contains("complete -F _complete_ganglion");
  }
}
