package dev.ganglion.python;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

import dev.ganglion.Python;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** The tests and the type check of src/python. */
@Timeout(600)
class PythonPackageTest {
  @Test
  void itsTestsPass() throws IOException, InterruptedException {
    succeeds("jpype, numpy, pandas, pytest", "-m pytest -q --tb=short src/python");
  }

  @Test
  void itsTypesHold() throws IOException, InterruptedException {
    succeeds("mypy, numpy", "-m mypy --config-file src/python/pyproject.toml src/python/ganglion");
  }

  private static void succeeds(String modules, String arguments)
      throws IOException, InterruptedException {
    Python python = Python.with(modules).orElseGet(() -> abort("no Python has " + modules));

    Process check = python.process(arguments.split(" ")).start();

    String findings = new String(check.getInputStream().readAllBytes(), UTF_8);
    assertThat(check.waitFor()).as(findings).isZero();
  }
}
