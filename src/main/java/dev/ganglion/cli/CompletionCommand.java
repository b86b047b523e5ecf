package dev.ganglion.cli;

import picocli.AutoComplete;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** Prints the shell completion script. */
@Command(
    description = "Print a completion script for bash and zsh.",
    footer = {"%nExample:", "  source <(ganglion completion)"})
final class CompletionCommand implements Runnable {
  @Spec private CommandSpec spec;

  @Override
  public void run() {
    Terminal.of(spec).out().print(AutoComplete.bash("ganglion", Main.withAllCommands(spec)));
  }
}
