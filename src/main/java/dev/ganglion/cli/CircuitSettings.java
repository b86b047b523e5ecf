package dev.ganglion.cli;

import dev.ganglion.InputException;
import dev.ganglion.Suggestions;
import dev.ganglion.circuit.Circuit;
import dev.ganglion.circuit.internal.CircuitFile;
import dev.ganglion.circuit.internal.Node;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that change a circuit: its parameters and its initial weights. */
abstract class CircuitSettings {

  @Option(
      names = "--set",
      paramLabel = "NAME=VALUE",
      description = "Override a parameter; repeatable.")
  List<String> settings = new ArrayList<>();

  @Option(
      names = "--init",
      paramLabel = "FILE",
      description = "Initial weights by synapse group, as {\"w\": [[...], [...]]}.")
  @Nullable Path init;

  private @Nullable Map<String, Node> matrices;

  static final class ShippedNames implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Circuit.shippedNames().iterator();
    }
  }

  /** Reads a file, or else the shipped circuit of that name. */
  static CircuitFile find(String name) {
    if (name.matches("(?i).*\\.(csv|tsv|wav|npy)")) {
      throw new InputException(name + ": is a signal; name a circuit first, as in biowta " + name);
    }
    Path file = Path.of(name);
    if (Files.exists(file) && !Files.isDirectory(file)) {
      return CircuitFile.read(file);
    }
    if (Circuit.shippedNames().contains(name)) {
      return CircuitFile.shipped(name);
    }
    if (file.getParent() != null || Files.isDirectory(file)) {
      return CircuitFile.read(file);
    }
    String hint = Suggestions.hint(name.replaceFirst("\\.json$", ""), Circuit.shippedNames());
    throw new InputException("no file or shipped circuit \"" + name + "\"" + hint);
  }

  /** Sets a circuit's parameters and weights, and protects its files. */
  CircuitFile apply(CircuitFile file, Outputs outputs) {
    return withWeights(
        protect(file, "the circuit", outputs).with(parameters()), name -> true, outputs);
  }

  static CircuitFile protect(CircuitFile file, String role, Outputs outputs) {
    file.files().forEach(path -> outputs.reads(role, path));
    return file;
  }

  /** Sets those of the initial weights whose group passes the test. */
  CircuitFile withWeights(CircuitFile file, Predicate<String> group, Outputs outputs) {
    if (init == null) {
      return file;
    }
    outputs.reads("the initial weights", init);
    if (matrices == null) {
      matrices = WeightsFile.json(init, "--init").members();
    }
    Map<String, Node> taken = new LinkedHashMap<>(matrices);
    taken.keySet().removeIf(group.negate());
    return file.withWeights(taken, init);
  }

  /** Tells whether the circuit takes as many channels as its signal has. */
  boolean leavesWidthOpen(CircuitFile circuit) {
    return circuit.inputWidthParameter().filter(p -> !parameters().containsKey(p)).isPresent();
  }

  /** Returns what --set says. Of two values for one name, the later one counts. */
  Map<String, Double> parameters() {
    Map<String, Double> values = new LinkedHashMap<>();
    for (String setting : settings) {
      String[] parts = setting.split("=", 2);
      if (parts.length < 2) {
        throw new InputException("--set " + setting + ": write NAME=VALUE, as in --set rate=0.01");
      }
      values.put(parts[0].strip(), number(setting, parts[1].strip()));
    }
    return values;
  }

  private static double number(String setting, String text) {
    double value;
    try {
      value = new BigDecimal(text).doubleValue();
    } catch (NumberFormatException notANumber) {
      value = Double.NaN;
    }
    if (!Double.isFinite(value)) {
      throw new InputException("--set " + setting + ": \"" + text + "\" is not a finite number");
    }
    return value;
  }

  /** The notice for a signal with more true states than the circuit has labels. */
  static String tooFewLabels(Circuit circuit, int labels, int states) {
    String remedy =
        circuit.parameters().containsKey("models") ? "; try --set models=" + states : "";
    return "the signal has %s true states, but the circuit tells only %s apart%s"
        .formatted(states, labels, remedy);
  }
}
