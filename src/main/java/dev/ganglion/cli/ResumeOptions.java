package dev.ganglion.cli;

import dev.ganglion.InputException;
import dev.ganglion.circuit.Circuit;
import dev.ganglion.circuit.internal.CircuitFile;
import dev.ganglion.circuit.internal.JsonCodec;
import dev.ganglion.engine.Checkpoint;
import dev.ganglion.experiment.internal.SavedCircuit;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The options that choose a circuit by its name, or by a checkpoint that holds it. */
final class ResumeOptions extends CircuitSettings {
  @Parameters(
      index = "0",
      arity = "0..1",
      paramLabel = "CIRCUIT",
      completionCandidates = ShippedNames.class,
      description = "A circuit file, or the name of a shipped circuit. --resume needs none.")
  @Nullable String name;

  @Option(
      names = "--resume",
      paramLabel = "FILE",
      description = "Go on from a checkpoint, with its circuit, parameters and weights.")
  @Nullable Path resume;

  @Spec(Spec.Target.MIXEE)
  private CommandSpec spec;

  private @Nullable Checkpoint checkpoint;

  @Nullable Checkpoint checkpoint() {
    if (checkpoint == null && resume != null) {
      checkpoint = Checkpoint.read(resume);
    }
    return checkpoint;
  }

  /** Beside a checkpoint, a lone argument that is no circuit is the signal. */
  @Nullable Path takeSignal() {
    if (resume == null || name == null || isCircuit(name)) {
      return null;
    }
    Path signal = Path.of(name);
    name = null;
    return signal;
  }

  private static boolean isCircuit(String word) {
    Path file = Path.of(word);
    if (word.endsWith(".json") || !Files.isRegularFile(file)) {
      return word.endsWith(".json") || Circuit.shippedNames().contains(word);
    }
    try {
      return JsonCodec.read(file).has("populations");
    } catch (InputException otherContent) {
      return false;
    }
  }

  /** Reads the circuit with its parameters and weights, and protects its files. */
  CircuitFile read(Terminal terminal, Outputs outputs) {
    Checkpoint saved = checkpoint();
    if (saved == null) {
      if (name == null) {
        throw new ParameterException(spec.commandLine(), "Missing required parameter: 'CIRCUIT'");
      }
      return apply(find(name), outputs);
    }
    if (init != null) {
      outputs.reads("the initial weights", init);
      terminal.notice(resume + " has its own weights, so --init has no effect");
    }
    CircuitFile file = saved.circuit().file();
    if (name != null) {
      file =
          SavedCircuit.reconcile(
              file,
              protect(find(name), "the circuit", outputs),
              parameters().keySet(),
              terminal::notice);
    }
    return file.with(parameters());
  }

  /** The seed of the run: that of the checkpoint, if there is one. */
  long seed(@Nullable Long given) {
    Checkpoint saved = checkpoint();
    if (saved != null && given != null && given != saved.seed()) {
      throw new InputException(
          "%s: the run has seed %s, and a resumed run keeps its seed; leave out --seed %3$s, or for new noise give run --noise-seed %3$s"
              .formatted(resume, saved.seed(), given));
    }
    return saved != null ? saved.seed() : Objects.requireNonNullElse(given, 0L);
  }
}
