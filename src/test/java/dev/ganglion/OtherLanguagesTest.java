package dev.ganglion;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The formatters and linters of the code that is not Java. */
class OtherLanguagesTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "biome check --config-path .biome.json --error-on-warnings src/main/resources/dev/ganglion/report",
        "black --check --line-length 100 src/bench src/python",
        "pyflakes3 src/bench src/python",
        "shfmt --indent 2 --diff ganglion .ci/run src/bench/run src/python/build",
        "shellcheck ganglion .ci/run src/bench/run src/python/build"
      })
  void findsNothing(String command) throws IOException, InterruptedException {
    String[] words = command.split(" ");
    assumeTrue(Programs.onPath(words[0]).isPresent(), words[0] + " is not on the PATH");

    Process check = new ProcessBuilder(words).redirectErrorStream(true).start();

    String findings = new String(check.getInputStream().readAllBytes(), UTF_8);
    assertThat(check.waitFor()).as(findings).isZero();
  }
}
