package dev.ganglion.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class CommandsPageTest {
  private static Set<String> options(String text) {
    return Pattern.compile("--[a-z]+(-[a-z]+)*")
        .matcher(text)
        .results()
        .map(MatchResult::group)
        .collect(Collectors.toCollection(TreeSet::new));
  }

  @Test
  void namesEveryOptionAndNoOther() throws IOException {
    Set<String> offered = new TreeSet<>(Set.of("--no-progress"));
    Cli.run("completion")
        .ok()
        .out()
        .lines()
        .filter(line -> line.contains("_opts=\""))
        .forEach(line -> offered.addAll(options(line)));
    assertThat(options(Files.readString(Path.of("docs/commands.md"))))
        .containsExactlyInAnyOrderElementsOf(offered);
  }
}
