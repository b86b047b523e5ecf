package dev.ganglion.cli;

import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** What all commands share: the terminal, and outputs that are discarded unless committed. */
@Command
abstract class Subcommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  /** Does the work, and returns the exit code. */
  abstract int run(Terminal terminal, Outputs outputs);

  @Override
  public final Integer call() {
    Terminal terminal = Terminal.of(spec);
    try (Outputs outputs = new Outputs(terminal)) {
      if (spec.commandLine().getParseResult().matchedOptionValue("--json", false)) {
        outputs.claim("--json", Path.of("-"));
      }
      return run(terminal, outputs);
    }
  }

  boolean isGiven(String option) {
    return spec.commandLine().getParseResult().hasMatchedOption(option);
  }
}
