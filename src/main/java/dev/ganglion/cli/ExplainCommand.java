package dev.ganglion.cli;

import dev.ganglion.circuit.Circuit;
import dev.ganglion.report.Diagram;
import dev.ganglion.report.Explanation;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Describes and draws a circuit. */
@Command(
    description = "Print a circuit's parameters, equations and update order, or draw it.",
    sortOptions = false,
    footer = {
      "%nExamples:",
      "  ganglion explain biowta --set models=3",
      "  ganglion explain my.json --svg my.svg",
      "  ganglion explain cuba --dot - | dot -Tpdf -o cuba.pdf"
    })
final class ExplainCommand extends Subcommand {
  @Mixin CircuitOptions circuits;

  @Option(
      names = "--svg",
      paramLabel = "FILE",
      description = "Write the diagram as SVG; - is standard output, in place of the text.")
  @Nullable Path svg;

  @Option(
      names = "--dot",
      paramLabel = "FILE",
      description = "Write the diagram for Graphviz; - is standard output, in place of the text.")
  @Nullable Path dot;

  @Override
  int run(Terminal terminal, Outputs outputs) {
    Circuit circuit = circuits.load(outputs);
    circuit.notices().forEach(terminal::notice);
    if (svg != null) {
      outputs.open("--svg", svg).print(Diagram.svg(circuit));
    }
    if (dot != null) {
      outputs.open("--dot", dot).print(Diagram.dot(circuit));
    }
    outputs.commit();
    if (!outputs.usesStandardOutput()) {
      terminal.out().print(Explanation.text(circuit));
    }
    return Main.DONE;
  }
}
