package dev.ganglion;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Runs a Python that has the packages needed, with our package on the classes under test. */
public record Python(String program) {
  /** That of the variable PYTHON, of the PATH or of the system, whichever first has the modules. */
  public static Optional<Python> with(String modules) throws InterruptedException {
    for (String program :
        List.of(System.getenv().getOrDefault("PYTHON", "python3"), "/usr/bin/python3")) {
      try {
        ProcessBuilder trial = new ProcessBuilder(program, "-c", "import " + modules);
        if (trial.redirectError(ProcessBuilder.Redirect.DISCARD).start().waitFor() == 0) {
          return Optional.of(new Python(program));
        }
      } catch (IOException absent) {
        // The next one may be there.
      }
    }
    return Optional.empty();
  }

  /** The process for these arguments, with its errors among its output. */
  public ProcessBuilder process(String... arguments) {
    List<String> command = new ArrayList<>(List.of(arguments));
    command.add(0, program);
    ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    builder.environment().put("GANGLION_CLASSPATH", System.getProperty("java.class.path"));
    builder.environment().put("PYTHONPATH", Path.of("src/python").toAbsolutePath().toString());
    return builder;
  }
}
