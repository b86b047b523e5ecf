package dev.ganglion.cli;

import dev.ganglion.InputException;
import dev.ganglion.circuit.Circuit;
import dev.ganglion.circuit.Normalization;
import dev.ganglion.engine.Backend;
import dev.ganglion.engine.Checkpoint;
import dev.ganglion.engine.JavaExport;
import dev.ganglion.engine.Simulation;
import dev.ganglion.engine.Simulator;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Writes a circuit as one Java class. */
@Command(
    description = "Write a circuit as one Java class with no dependencies.",
    sortOptions = false,
    footer = {
      "%nExamples:",
      "  ganglion export biowta --out Segmenter.java",
      "  ganglion export --resume trained.ckpt --class com.example.Segmenter"
    })
final class ExportCommand extends Subcommand {
  private static final String SUFFIX = ".java";

  @Mixin ResumeOptions circuits;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "The Java file (default: standard output).")
  Path out = Path.of("-");

  @Option(
      names = "--class",
      paramLabel = "NAME",
      description = "The class, with its package if any (default: after the file or the circuit).")
  @Nullable String className;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Seed of the weights, wiring and noise (default: 0).")
  @Nullable Long seed;

  @Override
  int run(Terminal terminal, Outputs outputs) {
    outputs.reads("the checkpoint", circuits.resume);
    Circuit circuit = circuits.read(terminal, outputs).load();
    Simulator simulator = Simulator.of(circuit, Backend.INTERPRETED);
    long start = circuits.seed(seed);
    Checkpoint saved = circuits.checkpoint();
    Simulation simulation = saved == null ? simulator.start(start) : simulator.resume(saved);
    circuit.notices().forEach(terminal::notice);
    simulation.notices().forEach(terminal::notice);
    String source = JavaExport.source(simulation, className(circuit));
    outputs.open("--out", out).print(source);
    outputs.commit();
    if (circuit.normalization().stream().anyMatch(mode -> mode != Normalization.NONE)) {
      terminal.notice("the class does not normalise: give it zero mean and unit variance");
    }
    return Main.DONE;
  }

  private String className(Circuit circuit) {
    String file = String.valueOf(out.getFileName());
    if (!file.endsWith(SUFFIX)) {
      return className != null ? className : JavaExport.className(circuit);
    }
    String stem = file.substring(0, file.length() - SUFFIX.length());
    if (className != null && !("." + className).endsWith("." + stem)) {
      throw new InputException(
          out + ": Java wants the class " + className + " in a file of its name");
    }
    return className != null ? className : stem;
  }
}
