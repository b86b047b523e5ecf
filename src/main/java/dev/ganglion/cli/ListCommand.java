package dev.ganglion.cli;

import dev.ganglion.circuit.Circuit;
import dev.ganglion.experiment.internal.Summary;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Lists the shipped circuits, or prints one for someone who has only the jar. */
@Command(
    description = "List the shipped circuits.",
    footer = {"%nExamples:", "  ganglion list", "  ganglion list --source biowta > my.json"})
final class ListCommand extends Subcommand {

  @Option(
      names = "--source",
      paramLabel = "NAME",
      description = "Print this circuit's file instead, as a start for your own.")
  @Nullable String source;

  @Option(names = "--json", description = "Print the descriptions by name as one JSON object.")
  boolean json;

  @Override
  int run(Terminal terminal, Outputs outputs) {
    if (source != null) {
      terminal.out().print(Circuit.shipped(source).toJson());
      return Main.DONE;
    }
    Summary summary = new Summary();
    for (String name : Circuit.shippedNames()) {
      String description = Circuit.shipped(name).description();
      summary.say(name, "%s", description);
      summary.json.put(name, description);
    }
    outputs.print(summary, json);
    return Main.DONE;
  }
}
